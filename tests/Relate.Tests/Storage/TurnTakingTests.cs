namespace Relate.Tests.Storage;

public sealed class TurnTakingTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    [Fact]
    public async Task Busy_instances_and_a_quiet_one_all_get_their_turns_while_the_load_lasts()
    {
        await using var first = await TestApp.StartAsync(Schema);
        await first.CreateAsync("note");
        int[] clients = [8, 8, 8, 1];
        var created = new int[clients.Length];

        await Task.WhenAll(clients.Select(async (count, instance) =>
        {
            var table = new InterceptedTable(first.Store) { OnCall = CrossANetworkAsync };
            await using var app = first.Another(configure: table.AddTo);
            await Task.WhenAll(Enumerable.Range(0, count).Select(async _ =>
            {
                while (created.Zip(clients).Any(pair => pair.First < 10 * pair.Second))
                {
                    await app.CreateAsync("note");
                    Interlocked.Increment(ref created[instance]);
                }
            }));
        }));

        Assert.Equal(1 + created.Sum(), await first.CountAsync("note"));
        Assert.Empty(await first.FaultsAsync());
    }

    private static async ValueTask<TableFault> CrossANetworkAsync(TableCall call)
    {
        await Task.Delay(2);
        return TableFault.None;
    }
}
