using Microsoft.Extensions.DependencyInjection;
using Relate.Storage;

namespace Relate.Tests.Storage;

public sealed class TurnTakingTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    [Fact]
    public async Task A_quiet_instance_commits_although_a_busy_one_would_always_get_there_first()
    {
        const int Patience = 20;
        await using var witness = await TestApp.StartAsync(Schema);
        var (busyTable, quietTable) = (new InterceptedTable(witness.Store), new InterceptedTable(witness.Store));
        await using var busy = witness.Another(configure: busyTable.AddTo);
        await using var quiet = witness.Another(configure: quietTable.AddTo);
        await busy.CreateAsync("note");
        var (rivals, headReads) = (new List<Task>(), 0);
        busyTable.OnCall = call =>
        {
            Interlocked.Add(ref headReads, call is { Key: RowKeys.Head, Writes: null } ? 1 : 0);
            return new(TableFault.None);
        };

        // Each commit of the quiet instance is held on its way until the busy one has either committed, or is plainly
        // waiting: it reads the head again and again, and writes nothing.
        quietTable.OnCall = async call =>
        {
            if (call is { Key: RowKeys.Head, Writes: not null } && rivals.Count < Patience)
            {
                var (before, rival) = (Volatile.Read(ref headReads), busy.CreateAsync("note"));
                rivals.Add(rival);
                await Eventually.TrueAsync(() => rival.IsCompleted || Volatile.Read(ref headReads) > before + 3);
            }

            return TableFault.None;
        };

        await quiet.CreateAsync("note");
        await Task.WhenAll(rivals);

        Assert.True(rivals.Count < Patience, $"The quiet instance lost the head {rivals.Count} times in a row.");
        Assert.Equal(2 + rivals.Count, await witness.CountAsync("note"));
    }

    [Fact]
    public async Task A_transaction_commits_although_each_of_its_runs_is_overtaken_by_a_write_to_what_it_read()
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("note", """{"id": "hot"}""");
        var rivals = new List<Task>();

        await app.Services.GetRequiredService<RelateDatabase>().TransactAsync(async transaction =>
        {
            var hot = await transaction.Set("note").GetAsync("hot");
            await transaction.Set("note").CreateAsync(new() { Id = "copy", ["text"] = hot["text"] });

            // This write is in the committer's queue before the transaction is.
            rivals.Add(app.UpdateAsync("note", "hot", $$"""{"text": "{{rivals.Count}}"}"""));
        });
        await Task.WhenAll(rivals);

        Assert.InRange(rivals.Count, 2, 10);
        Assert.NotNull(await app.FindAsync("note", "copy"));
    }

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
                await storage.Partition.AnnotateAsync(RowKeys.Head, new HeadBids().NewNote(TimeSpan.FromMinutes(1)), new());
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

        // One read finds the bid, and the next the bidder's commit.
        Assert.Equal(2, headReads);
    }

    private static async Task CommitAGroupAsync(WorkspaceStorage storage)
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
