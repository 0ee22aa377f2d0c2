using Relate.Storage;

namespace Relate.Tests.Storage;

/// <summary>A failure is reported to the transaction that it concerns, and never to one that was committed.</summary>
public sealed class CommitFailureTests : IAsyncLifetime
{
    private const string Schema = """{"objects": {"note": {"attributes": {"text": "text"}}}}""";

    private TestApp owner = null!;
    private TestApp app = null!;
    private InterceptedTable table = null!;

    public async ValueTask InitializeAsync()
    {
        owner = await TestApp.StartAsync(Schema);
        table = new InterceptedTable(owner.Store);
        app = owner.Another(configure: table.AddTo);
        await app.CreateAsync("note", """{"id": "first"}""");
    }

    [Fact]
    public async Task A_row_that_the_store_rejects_fails_its_own_transaction_and_none_that_shared_its_commit()
    {
        var largest = 0;
        var outcomes = await QueueAsync(["a", "bad", "b"], call =>
        {
            largest = Math.Max(largest, call.Writes?.Count(write => write.Key.StartsWith("r!", StringComparison.Ordinal)) ?? 0);
            return Writes(call, "bad") ? throw new ArgumentException("No.") : TableFault.None;
        });

        Assert.Equal(3, largest);
        Assert.Equal([null, typeof(ArgumentException), null], outcomes);
        await AssertStoredAsync("a", "b", "first", "held");
    }

    [Fact]
    public async Task An_error_that_follows_a_batch_which_landed_fails_nobody_and_writes_nothing_twice()
    {
        var outcomes = await QueueAsync(["a", "b"], call =>
        {
            if (Writes(call, "a"))
            {
                owner.Store.OpenTable().WriteAsync(Workspace.DefaultName, call.Writes!).AsTask().Wait();
                throw new FormatException("The reply made no sense.");
            }

            return TableFault.None;
        });

        Assert.Equal([null, null], outcomes);
        await AssertStoredAsync("a", "b", "first", "held");
    }

    [Fact]
    public async Task A_batch_that_ended_in_an_error_cannot_land_later()
    {
        IReadOnlyList<RowWrite>? late = null;
        table.OnCall = call => (late ??= call.Writes) is not null && Writes(call, "a") ? throw new IOException() : default;

        await Assert.ThrowsAsync<IOException>(() => app.CreateAsync("note", """{"id": "a"}"""));

        Assert.False((await owner.Store.OpenTable().WriteAsync(Workspace.DefaultName, late!)).Applied);
    }

    [Fact]
    public async Task A_commit_that_gets_no_answer_does_not_fail_those_that_wait_behind_it()
    {
        var outcomes = await QueueAsync(["a", "b"], call => Writes(call, "held") ? TableFault.Throttled : TableFault.None);

        Assert.Equal([null, null], outcomes);
        await AssertStoredAsync("a", "b", "first");
    }

    [Fact]
    public async Task An_error_while_a_large_commit_is_applied_does_not_fail_it()
    {
        var sends = 0;
        table.OnCall = call => call.Writes is not null && ++sends == 2 ? throw new InvalidOperationException() : default;

        await app.CreateAsync("note", Enumerable.Repeat("{}", 100));

        Assert.Equal(101, await app.CountAsync("note"));
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task Work_that_fails_after_the_commit_neither_fails_the_write_nor_stops_the_work_behind_it()
    {
        var hasRun = false;

        await app.WriteAsync(async work =>
        {
            await work.Writer.CreateAsync(app.Input("note", """{"id": "a"}"""));
            work.FollowWith(_ => throw new InvalidOperationException());
            work.FollowWith(_ => Task.FromResult(hasRun = true));
        });

        Assert.True(hasRun);
        await AssertStoredAsync("a", "first");
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await owner.DisposeAsync();
    }

    private static bool Writes(TableCall call, string id) =>
        call.Writes?.Any(row => row.Key == RowKeys.Record("note", id)) is true;

    /// <summary>Holds up the commit of a note "held" until a note for each id waits behind it.</summary>
    /// <returns>The type of each one's error, or null.</returns>
    private async Task<IEnumerable<Type?>> QueueAsync(string[] ids, Func<TableCall, TableFault> fault)
    {
        var (sending, queued) = (new TaskCompletionSource(), new TaskCompletionSource());
        table.OnCall = async call =>
        {
            if (Writes(call, "held"))
            {
                sending.TrySetResult();
                await queued.Task;
            }

            return fault(call);
        };
        var held = CreateAsync("held");
        await sending.Task;

        // The embedded store reads without a wait, so each call returns with its transaction in the queue.
        var behind = Array.ConvertAll(ids, CreateAsync);
        queued.SetResult();
        await held;
        return await Task.WhenAll(behind);

        async Task<Type?> CreateAsync(string id) =>
            (await Record.ExceptionAsync(() => app.CreateAsync("note", $$"""{"id": "{{id}}"}""")))?.GetType();
    }

    private async Task AssertStoredAsync(params string[] ids)
    {
        Assert.Equal(ids, (await owner.WalkAsync(owner.Query("note"))).Select(note => note.Id).Order(StringComparer.Ordinal));
        Assert.Empty(await owner.FaultsAsync());
    }
}
