using Relate.Storage;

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

    [Fact]
    public async Task An_instance_whose_transactions_cannot_share_a_commit_gives_way_for_one_commit_only()
    {
        await using var rival = await TestApp.StartAsync(Schema);
        var table = new InterceptedTable(rival.Store);
        await using var app = rival.Another(configure: table.AddTo);
        await rival.CreateAsync("note");
        await app.CreateAsync("note");
        var storage = rival.Session.Workspace.Storage;
        var (queued, sends, headReads) = (new TaskCompletionSource(), 0, 0);
        table.OnCall = async call =>
        {
            await queued.Task;
            if (call.Writes is not null && ++sends == 2)
            {
                await storage.Partition.AnnotateAsync(RowKeys.Head, new HeadClaims().NewNote(TimeSpan.FromMinutes(1)), new());
            }
            else if (call is { Key: RowKeys.Head, Writes: null } && ++headReads > 1)
            {
                await CommitAGroupAsync(storage);
            }

            return await CrossANetworkAsync(call);
        };

        var backlog = Enumerable.Range(0, 4).Select(_ => app.CreateAsync("note", Enumerable.Repeat("{}", 30))).ToList();
        queued.SetResult();
        await Task.WhenAll(backlog);

        // One read finds the claim, and the next the claimant's commit.
        Assert.Equal(2, headReads);
    }

    private static async Task CommitAGroupAsync(Workspace storage)
    {
        var transaction = new LoggedTransaction([], LoggedTransaction.NoTags, LoggedTransaction.NoRecounts);
        var commit = new PreparedCommit(new LogEntry($"{Guid.NewGuid():N}", default, [transaction, transaction]));
        var known = await storage.Follower.RefreshAsync(new(), default);
        await storage.Partition.WriteAsync(commit.BatchAfter(known).Batch, new());
    }

    private static async ValueTask<TableFault> CrossANetworkAsync(TableCall call)
    {
        await Task.Delay(2);
        return TableFault.None;
    }
}
