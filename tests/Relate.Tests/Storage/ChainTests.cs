using Relate.Storage;
using Relate.Tests.Events;

namespace Relate.Tests.Storage;

/// <summary>Transactions on one hot row. The first commit is held up until all of them have run once and are in line.</summary>
public sealed class ChainTests : IAsyncLifetime
{
    private const int Clients = 20;

    private const string Schema = """
        {"objects": {
          "post": {"attributes": {"votes": {"type": "number", "rules": "max:100"}}, "indexes": [["votes"]]},
          "ticket": {"attributes": {"code": "text", "number": {"type": "number", "sequence": true}}, "unique": ["code"]}}}
        """;

    private EventBench bench = null!;
    private Instance app = null!;
    private int commits;

    public async ValueTask InitializeAsync()
    {
        bench = await EventBench.StartAsync();
        app = bench.NewInstance(schema: Schema);
        await app.Db.Set<Post>().CreateAsync(new() { Id = "p" });
    }

    public async ValueTask DisposeAsync()
    {
        await using (bench)
        {
            Assert.Empty((await bench.NewInstance(schema: Schema).Db.VerifyAsync()).Faults);
        }
    }

    [Fact]
    public async Task Increments_of_one_record_share_commits_and_each_sees_its_own_sum()
    {
        var posts = await Task.WhenAll(Race(VoteAsync));

        Assert.Equal(Enumerable.Range(1, Clients), posts.Select(post => post.Votes!.Value).Order());
        Assert.All(posts, post => Assert.Equal(post.Votes!.Value + 1, post.Revision));
        Assert.InRange(commits, 2, Clients / 2);
    }

    [Fact]
    public async Task A_commit_logs_each_row_once_from_its_first_value_to_its_last()
    {
        await Task.WhenAll(Race(VoteAsync));

        var storage = app.Db.Session.Workspace.Storage;
        var log = await storage.Log.ReadAsync(1, storage.Follower.Current!.Sequence, long.MaxValue, new(), default);
        var rows = new Dictionary<string, byte[]?>();
        foreach (var changes in log.Select(entry => entry.Changes.ToArray()))
        {
            Assert.Distinct(changes.Select(change => change.Key));
            Assert.All(changes, change => Assert.Equal(rows.GetValueOrDefault(change.Key), change.Before));
            Array.ForEach(changes, change => rows[change.Key] = change.After);
        }
    }

    [Fact]
    public async Task Creates_with_one_sequence_share_commits_and_each_has_its_event()
    {
        var seen = new Journal();
        app.Hooks.For<Ticket>().OnCreated("note", (created, _) => seen.NoteAsync($"{created.Record.Number:D2}"));

        await Task.WhenAll(Race(transaction => transaction.Set<Ticket>().CreateAsync(new())));
        await app.DeliverAsync();

        Assert.InRange(commits, 2, Clients / 2);
        Assert.Equal(Enumerable.Range(1, Clients).Select(number => $"{number:D2}"), seen.Sorted);
    }

    [Fact]
    public async Task Increments_that_a_hook_hears_each_keep_their_event()
    {
        var seen = new Journal();
        app.Hooks.For<Post>().OnUpdated("note", (updated, _) => seen.NoteAsync($"{updated.Record.Votes:D2}"));

        await Task.WhenAll(Race(VoteAsync));
        await app.DeliverAsync();

        Assert.Equal(Enumerable.Range(1, Clients).Select(number => $"{number:D2}"), seen.Sorted);
    }

    [Fact]
    public async Task A_member_sees_the_counts_and_ranges_that_those_before_it_changed()
    {
        var seen = await Task.WhenAll(Race(async transaction =>
        {
            var tickets = transaction.Set<Ticket>();
            var number = (await tickets.CreateAsync(new())).Number;
            return (number, Count: await tickets.CountAsync(), Listed: (await tickets.ToListAsync()).Count);
        }));

        Assert.All(seen, one => Assert.Equal((one.number!.Value, one.number.Value), (one.Count, one.Listed)));
    }

    [Fact]
    public async Task A_rule_refuses_exactly_those_who_come_too_late()
    {
        await app.Db.Set<Post>().IncrementAsync("p", post => post.Votes, by: 93);

        var errors = await ErrorsAsync(Race(VoteAsync));

        Assert.Equal(7, errors.Count(error => error is null));
        Assert.Equal(Clients - 7, errors.OfType<RecordValidationException>().Count());
        Assert.Equal(100, await VotesAsync());
    }

    [Fact]
    public async Task Members_that_want_one_unique_value_leave_no_gap()
    {
        var next = 0;

        var errors = await ErrorsAsync(Race(transaction =>
            transaction.Set<Ticket>().CreateAsync(new() { Code = $"{Interlocked.Increment(ref next) % 5}" })));

        Assert.Equal(Clients - 5, errors.OfType<DuplicateRecordException>().Count());
        Assert.Equal([1, 2, 3, 4, 5], (await app.Db.Set<Ticket>().ToListAsync()).Select(ticket => ticket.Number).Order());
    }

    [Fact]
    public async Task A_chain_runs_again_when_another_instance_changes_its_row_first()
    {
        var other = bench.NewInstance(schema: Schema);

        await Task.WhenAll(Race(VoteAsync, async commit =>
        {
            if (commit == 2)
            {
                await other.Db.Set<Post>().IncrementAsync("p", post => post.Votes, by: 50);
            }

            return TableFault.None;
        }));

        Assert.Equal(Clients + 50, await VotesAsync());
    }

    [Theory]
    [InlineData(nameof(TableFault.LostReply))]
    [InlineData(nameof(TableFault.Resent))]
    public async Task A_chain_whose_reply_is_lost_counts_once(string fault)
    {
        await Task.WhenAll(Race(VoteAsync, commit => new(commit == 2 ? Enum.Parse<TableFault>(fault) : TableFault.None)));

        Assert.Equal(Clients, await VotesAsync());
    }

    [Fact]
    public async Task Nobody_is_told_of_a_sum_that_was_not_stored()
    {
        var errors = await ErrorsAsync(Race(VoteAsync, commit => new(commit > 1 ? TableFault.DeathBefore : TableFault.None)));

        Assert.Contains(errors, error => error is StoreUnavailableException);
        Assert.Equal(errors.Count(error => error is null), await VotesAsync());
    }

    [Fact]
    public async Task A_chain_that_the_store_rejects_is_sent_again_one_by_one()
    {
        await Task.WhenAll(Race(VoteAsync, commit => commit == 2 ? throw new IOException("Rejected.") : new(TableFault.None)));

        Assert.Equal(Clients, await VotesAsync());
    }

    [Fact]
    public async Task A_member_that_waits_for_the_others_does_not_stop_them()
    {
        var (stalled, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        var votes = Race(async transaction =>
        {
            var post = await VoteAsync(transaction);
            if (post.Votes == 3 && stalled.TrySetResult())
            {
                await released.Task;
            }

            return post;
        });

        await Eventually.TrueAsync(() => votes.Count(vote => vote.IsCompleted) == Clients - 1);
        released.SetResult();

        Assert.Equal(Enumerable.Range(1, Clients), (await Task.WhenAll(votes)).Select(post => post.Votes!.Value).Order());
    }

    [Fact]
    public async Task A_member_that_is_cancelled_gets_no_error_about_an_uncommitted_sum()
    {
        var hasCancelled = false;

        var errors = await ErrorsAsync(Race(async (transaction, cancellation) =>
        {
            var post = await VoteAsync(transaction);
            if (post.Votes == 3 && !Interlocked.Exchange(ref hasCancelled, true))
            {
                await cancellation.CancelAsync();
                throw new InvalidOperationException($"The post has {post.Votes} votes.");
            }

            return post;
        }));

        Assert.IsType<OperationCanceledException>(Assert.Single(errors, error => error is not null));
        Assert.Equal(Clients - 1, await VotesAsync());
    }

    private static Task<Post> VoteAsync(RelateTransaction transaction) =>
        transaction.Set<Post>().IncrementAsync("p", post => post.Votes, by: 1);

    private static Task<Exception?[]> ErrorsAsync(IEnumerable<Task> calls) =>
        Task.WhenAll(calls.Select(call => Record.ExceptionAsync(() => call).AsTask()));

    private async Task<int?> VotesAsync() => (await bench.NewInstance(schema: Schema).Db.Set<Post>().GetAsync("p")).Votes;

    private List<Task<T>> Race<T>(Func<RelateTransaction, Task<T>> body, Func<int, ValueTask<TableFault>>? onCommit = null) =>
        Race((transaction, _) => body(transaction), onCommit);

    /// <param name="body">Each client's transaction, with the means to cancel it.</param>
    /// <param name="onCommit">Says what becomes of each commit, by its number from 1.</param>
    private List<Task<T>> Race<T>(
        Func<RelateTransaction, CancellationTokenSource, Task<T>> body, Func<int, ValueTask<TableFault>>? onCommit = null)
    {
        var (runs, allHaveRun) = (0, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        app.Table.OnCall = async call =>
        {
            if (call is not { Key: RowKeys.Head, Writes: not null })
            {
                return TableFault.None;
            }

            await allHaveRun.Task;
            commits++;
            return onCommit is null ? TableFault.None : await onCommit(commits);
        };

        // The others start once the first commit waits, so that it holds only the first client.
        var first = Start();
        var isHeld = Eventually.TrueAsync(() => app.Db.Session.Workspace.Storage.Follower.InFlight is not null);
        return [first, .. Enumerable.Range(1, Clients - 1).Select(_ => StartLaterAsync())];

        async Task<T> StartLaterAsync()
        {
            await isHeld;
            return await Start();
        }

        async Task<T> Start()
        {
            using var cancellation = new CancellationTokenSource();
            return await app.Db.TransactAsync(transaction => RunAsync(transaction, cancellation), cancellation.Token);
        }

        async Task<T> RunAsync(RelateTransaction transaction, CancellationTokenSource cancellation)
        {
            try
            {
                return await body(transaction, cancellation);
            }
            finally
            {
                if (Interlocked.Increment(ref runs) == Clients)
                {
                    allHaveRun.SetResult();
                }
            }
        }
    }

    private sealed record Post : RelateRecord
    {
        public int? Votes { get; init; }
    }

    private sealed record Ticket : RelateRecord
    {
        public string? Code { get; init; }

        public int? Number { get; init; }
    }
}
