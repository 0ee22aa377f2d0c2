using CsCheck;
using Relate.Idempotency;
using Relate.Migrations;

namespace Relate.Tests.Storage;

public sealed class FaultTests
{
    private const int Notes = 40;

    private const string Schema = """
        {"objects": {
          "person": {"uniqueBy": "email", "attributes": {"email": "email", "balance": "number"}},
          "note": {"attributes": {"text": "text", "person": {"type": "ref", "object": "person", "onDelete": "cascade"}}}}}
        """;

    private static readonly string Grown = Schema.Replace("\"note\": {", "\"note\": {\"indexes\": [[\"text\"]], ");

    /// <summary>Each changes the store in a way of its own, and has a figure that shows whether it did.</summary>
    private static readonly Dictionary<string, Scenario> Scenarios = new()
    {
        ["one batch"] = new(app => app.CreateAsync("person", """{"email": "new@example.com"}"""), PeopleAsync, 1, 2),
        ["several batches"] = new(app => AddNotesAsync(app, Notes, "more"), NotesAsync, Notes, 2 * Notes),
        ["a staged intent"] = new(app => AddNotesAsync(app, 3, new string('é', 120_000)), NotesAsync, Notes, Notes + 3),
        ["a cascade"] = new(app => app.DeleteAsync("person", "ada"), AllAsync, Notes + 1, 0),
    };

    public static MatrixTheoryData<string, int> EveryScenarioAndFault { get; } =
        new(Scenarios.Keys, Enum.GetValues<TableFault>().Where(fault => fault != TableFault.None).Select(fault => (int)fault));

    [Theory]
    [MemberData(nameof(EveryScenarioAndFault))]
    public async Task A_fault_at_any_storage_step_leaves_a_write_whole_or_absent(string name, int fault)
    {
        var scenario = Scenarios[name];
        await AtEveryStepAsync((TableFault)fault, Schema, scenario.RunAsync, async (witness, wasAcknowledged) =>
        {
            var figure = await scenario.MeasureAsync(witness);
            Assert.True(figure == scenario.After || (figure == scenario.Before && !wasAcknowledged), $"The figure is {figure}.");
        });
    }

    [Fact]
    public Task An_index_build_that_dies_at_any_step_is_finished_by_the_next() => AtEveryStepAsync(
        TableFault.DeathAfter,
        Grown,
        victim => Migrator.RunAsync(victim.Session, null, default),
        async (witness, _) =>
        {
            await witness.CreateAsync("note", """{"text": "first", "person": "ada"}""");
            await using var successor = witness.Another(Grown);
            await Migrator.RunAsync(successor.Session, null, default);

            Assert.Equal(Notes + 1, await successor.CountAsync("note", """{"text": "first"}"""));
        });

    [Theory]
    [InlineData(StoreKind.Embedded, 4)]
    [InlineData(StoreKind.Tables, 1)]
    public Task Engines_that_race_through_random_faults_lose_and_double_nothing(StoreKind kind, int runs) =>
        Gen.Int.CheckAsync(runs, async seed =>
        {
            await using var witness = await TestApp.StartAsync(Schema, kind);
            await witness.CreateAsync("person", """{"id": "ada", "balance": 0}""");

            await Task.WhenAll(
                Enumerable.Range(0, 3).Select(engine => RunClientAsync(witness, new Random(seed + engine), engine)));

            Assert.Equal("24", (await witness.FindAsync("person", "ada"))![witness["person"].RequireField("balance")].ToString());
            Assert.Equal(3 * ((2 * 30) + 6), await NotesAsync(witness));
            Assert.Empty(await witness.FaultsAsync());
        });

    /// <summary>
    /// Sends eight writes until each is acknowledged, as a client does: under a key, to a new instance if need be.
    /// </summary>
    private static async Task RunClientAsync(TestApp witness, Random random, int engine)
    {
        for (var next = 0; next < 8;)
        {
            var table = new InterceptedTable(witness.Store) { OnCall = _ => new(Draw(random)) };
            await using var app = witness.Another(configure: table.AddTo);
            while (next < 8 && !table.IsDead)
            {
                var write = app.WriteAsync(work => IdempotentReplies.RunOnceAsync(work, $"{engine}.{next}", "", async () =>
                {
                    var balance = (await work.Reader.GetAsync(app["person"], "ada"))[app["person"].RequireField("balance")];
                    await work.Writer.UpdateAsync("ada", app.Input("person", $$"""{"balance": {{balance.Int64 + 1}} }"""));
                    for (var note = 0; note < (next % 4 == 0 ? 30 : 1); note++)
                    {
                        await work.Writer.CreateAsync(app.Input("note", """{"person": "ada"}"""));
                    }

                    return "done"u8.ToArray();
                }));
                next += await SucceedsAsync(write) ? 1 : 0;
            }
        }
    }

    private static TableFault Draw(Random random)
    {
        lock (random)
        {
            return random.Next(100) switch
            {
                < 3 => TableFault.Throttled,
                < 6 => TableFault.LostReply,
                < 10 => TableFault.Resent,
                < 11 => TableFault.DeathAfter,
                _ => TableFault.None,
            };
        }
    }

    /// <summary>
    /// Runs the work on a new store with the fault at its first call, then at its second, until it has no more.
    /// </summary>
    private static async Task AtEveryStepAsync(
        TableFault fault, string victimSchema, Func<TestApp, Task> work, Func<TestApp, bool, Task> check)
    {
        for (var step = 1; ; step++)
        {
            await using var witness = await TestApp.StartAsync(Schema);
            await witness.CreateAsync("person", """{"id": "ada"}""");
            await AddNotesAsync(witness, Notes, "first");
            var table =
                new InterceptedTable(witness.Store) { OnCall = call => new(call.Number == step ? fault : TableFault.None) };
            await using var victim = witness.Another(victimSchema, table.AddTo);

            var wasAcknowledged = await SucceedsAsync(work(victim));

            await check(witness, wasAcknowledged);
            Assert.Empty(await witness.FaultsAsync());
            Assert.True(wasAcknowledged || fault != TableFault.Resent, $"A resent call at step {step} failed the write.");
            if (table.Calls < step)
            {
                Assert.True(wasAcknowledged);
                return;
            }
        }
    }

    private static async Task<bool> SucceedsAsync(Task write)
    {
        try
        {
            await write;
            return true;
        }
        catch (StoreUnavailableException)
        {
            return false;
        }
    }

    private static Task AddNotesAsync(TestApp app, int count, string text) =>
        app.CreateAsync("note", Enumerable.Repeat($$"""{"text": "{{text}}", "person": "ada"}""", count));

    private static Task<long> PeopleAsync(TestApp app) => app.CountAsync("person");

    private static Task<long> NotesAsync(TestApp app) => app.CountAsync("note", """{"person": "ada"}""");

    private static async Task<long> AllAsync(TestApp app) => await PeopleAsync(app) + await NotesAsync(app);

    private sealed record Scenario(Func<TestApp, Task> RunAsync, Func<TestApp, Task<long>> MeasureAsync, long Before, long After);
}
