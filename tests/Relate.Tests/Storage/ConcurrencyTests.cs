using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Storage;

namespace Relate.Tests.Storage;

public sealed class ConcurrencyTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "person": {"uniqueBy": "email", "attributes": {"email": "email", "text": "text"}},
          "lease": {"attributes": {"person": {"type": "ref", "object": "person"}}},
          "note": {"attributes": {"person": {"type": "ref", "object": "person", "onDelete": "cascade"}}}}}
        """;

    private TestApp other = null!;
    private InterceptedTable table = null!;
    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        other = await TestApp.StartAsync(Schema);
        await other.CreateAsync("person", """{"id": "ada"}""");
        table = new InterceptedTable(other.Store);
        app = other.Another(configure: table.AddTo);
        await app.CountAsync("person");
    }

    [Fact]
    public async Task Of_many_creates_on_two_engines_one_gets_a_unique_value()
    {
        var outcomes = await Task.WhenAll(Enumerable.Range(0, 20).Select(number =>
            Record.ExceptionAsync(() => (number % 2 == 0 ? app : other).CreateAsync("person", """{"email": "a@example.com"}"""))
                .AsTask()));

        Assert.Single(outcomes, error => error is null);
        Assert.Equal(19, outcomes.Count(error => error is DuplicateRecordException));
    }

    [Fact]
    public async Task A_create_whose_target_is_deleted_just_before_its_commit_is_refused()
    {
        JustBefore(IsCommit, () => other.DeleteAsync("person", "ada"));

        await Assert.ThrowsAsync<RefNotFoundException>(() => app.CreateAsync("note", """{"person": "ada"}"""));
    }

    [Fact]
    public async Task A_delete_meets_the_children_that_were_made_just_before_its_commit()
    {
        JustBefore(IsCommit, () => other.CreateAsync("lease", """{"id": "l", "person": "ada"}"""));
        await Assert.ThrowsAsync<RefConstraintException>(() => app.DeleteAsync("person", "ada"));
        await other.DeleteAsync("lease", "l");

        JustBefore(IsCommit, () => other.CreateAsync("note", """{"person": "ada"}"""));
        await app.DeleteAsync("person", "ada");

        Assert.Equal(0, await other.CountAsync("note"));
    }

    [Fact]
    public async Task A_refusal_drawn_from_the_cache_is_checked_against_the_head()
    {
        Assert.Null(await app.FindAsync("person", "bo"));
        await other.CreateAsync("person", """{"id": "bo"}""");

        Assert.NotNull(await app.CreateAsync("note", """{"person": "bo"}"""));
    }

    [Fact]
    public async Task A_read_that_a_commit_overtakes_sees_one_state()
    {
        await other.CreateAsync("note", """{"id": "n", "person": "ada"}""");
        await app.CountAsync("note");
        JustBefore(call => call.Key == RowKeys.Record("person", "ada"), () => other.DeleteAsync("person", "ada"));

        var (note, person) = await app.ReadAsync(async work =>
            (await work.Reader.FindAsync(app["note"], "n"), await work.Reader.FindAsync(app["person"], "ada")));

        Assert.Equal(note is null, person is null);
    }

    [Fact]
    public async Task A_snapshot_does_not_see_what_is_committed_while_it_reads()
    {
        await other.CreateAsync("note", Enumerable.Repeat("""{"person": "ada"}""", 60));

        var seen = await app.Session.ReadSnapshotAsync(
            async work =>
            {
                await other.DeleteAsync("person", "ada");
                return await work.Reader.CountAsync(app.Query("note", """{"person": "ada"}"""));
            },
            default);

        Assert.Equal(60, seen);
    }

    [Fact]
    public async Task Writes_that_wait_together_share_a_batch()
    {
        var (release, ready, batches) = (new TaskCompletionSource(), 0, 0);
        table.OnCall = async call =>
        {
            if (IsCommit(call) && Interlocked.Increment(ref batches) == 1)
            {
                await release.Task;
            }

            return TableFault.None;
        };

        var creates = Enumerable.Range(0, 30).Select(_ => app.WriteAsync(async work =>
        {
            await work.Writer.CreateAsync(app.Input("person", "{}"));
            Interlocked.Increment(ref ready);
        })).ToList();
        await Eventually.TrueAsync(() => ready == creates.Count);
        release.SetResult();
        await Task.WhenAll(creates);

        Assert.InRange(batches, 1, 3);
    }

    [Fact]
    public async Task An_instance_that_lost_the_head_reads_the_log_without_waiting_for_the_head()
    {
        await other.CreateAsync("note");
        await other.CreateAsync("note");
        var (logRead, logReads) = (new TaskCompletionSource(), 0);
        table.OnCall = async call =>
        {
            if (call.Key.StartsWith("log!", StringComparison.Ordinal))
            {
                Interlocked.Increment(ref logReads);
                logRead.TrySetResult();
            }

            await (call is { Key: RowKeys.Head, Writes: null } ? logRead.Task : Task.CompletedTask);
            return TableFault.None;
        };

        var create = app.CreateAsync("note");
        await Eventually.TrueAsync(() => create.IsCompleted);

        Assert.Equal(1, logReads);
        Assert.Equal(3, await app.CountAsync("note"));
    }

    [Fact]
    public async Task A_commit_that_lands_between_the_reads_of_the_log_and_the_head_is_not_missed()
    {
        await other.CreateAsync("note");
        JustBefore(call => call is { Key: RowKeys.Head, Writes: null }, async () =>
        {
            var calls = table.Calls;
            await Eventually.TrueAsync(() => table.Calls > calls);
            await other.DeleteAsync("person", "ada");
        });

        await Assert.ThrowsAsync<RefNotFoundException>(() => app.CreateAsync("note", """{"person": "ada"}"""));
    }

    [Fact]
    public async Task A_commit_whose_reply_was_lost_is_acknowledged_although_the_log_cannot_be_read()
    {
        table.OnCall = call => new(
            IsCommit(call) ? TableFault.LostReply
            : call.Key.StartsWith(RowKeys.LogPrefix, StringComparison.Ordinal) ? TableFault.Throttled
            : TableFault.None);

        await app.CreateAsync("note");

        Assert.Equal(1, await other.CountAsync("note"));
    }

    [Fact]
    public async Task A_large_transaction_gets_through_small_writes_that_keep_changing_what_it_reads()
    {
        await other.CreateAsync("note", Enumerable.Repeat("""{"person": "ada"}""", 200));
        var small = Task.WhenAll(new[] { app, other, other }.Select(writer => Task.Run(async () =>
        {
            await Assert.ThrowsAsync<RefNotFoundException>(async () =>
            {
                while (true)
                {
                    await writer.CreateAsync("note", """{"person": "ada"}""");
                }
            });
        })));
        await Eventually.TrueAsync(async () => await app.CountAsync("note") > 210);

        await app.DeleteAsync("person", "ada");
        await small;

        Assert.Equal(0, await other.CountAsync("note"));
        Assert.Empty(await other.FaultsAsync());
    }

    [Fact]
    public async Task A_large_commit_that_is_slow_to_apply_is_acknowledged_and_then_read_whole()
    {
        var (time, release, batches) = (new FakeTimeProvider(), new TaskCompletionSource(), 0);
        await using var slow = other.Another(configure: builder => table.AddTo(UseClock(builder)));
        table.OnCall = async call =>
        {
            await (IsCommit(call) && Interlocked.Increment(ref batches) == 3 ? release.Task : Task.CompletedTask);
            return TableFault.None;
        };

        var write = slow.CreateAsync("note", Enumerable.Repeat("""{"person": "ada"}""", 100));
        await Eventually.TrueAsync(() =>
        {
            time.Advance(Volatile.Read(ref batches) == 3 ? CommitSender.LongestApply : TimeSpan.Zero);
            return write.IsCompletedSuccessfully;
        });
        var count = slow.CountAsync("note", """{"person": "ada"}""");
        release.SetResult();

        Assert.Equal(100, await count);
        Assert.NotNull(await slow.CreateAsync("note"));
        Assert.Empty(await other.FaultsAsync());

        RelateBuilder UseClock(RelateBuilder builder)
        {
            builder.Services.AddSingleton<TimeProvider>(time);
            return builder;
        }
    }

    [Fact]
    public async Task Cancelling_during_a_commit_neither_stops_it_nor_hides_its_result()
    {
        using var cancellation = new CancellationTokenSource();
        JustBefore(IsCommit, cancellation.CancelAsync);

        var record = await app.Session.WriteAsync(work => work.Writer.CreateAsync(app.Input("person", "{}")), cancellation.Token);

        Assert.NotNull(await other.FindAsync("person", record.Id));
    }

    [Fact]
    public async Task The_cache_lets_go_of_what_does_not_fit_its_bound()
    {
        var ids = Enumerable.Range(0, 100).Select(number => $"p{number}").ToList();
        await other.CreateAsync("person", ids.Select(id => $$"""{"id": "{{id}}", "text": "{{new string('x', 1000)}}"}"""));
        await using var small = other.Another(
            configure: builder => builder.Services.Configure<RelateLimits>(limits => limits.MaxCacheBytes = 40_000));
        foreach (var id in ids)
        {
            await small.FindAsync("person", id);
        }

        var cache = small.Session.Workspace.Storage.Cache;

        Assert.InRange(ids.Count(id => cache.TryGet(RowKeys.Record("person", id), out _)), 1, 40);
    }

    [Fact]
    public async Task A_store_in_a_newer_format_is_refused()
    {
        var head = (await table.GetAsync(Workspace.DefaultName, RowKeys.Head, default))!;
        var newer = Encoding.UTF8.GetString(head.Value).Replace("\"format\":1", "\"format\":2");
        var entry = RowWrite.Put(RowKeys.Log(Head.Parse(head.Value).Sequence + 1), "[]"u8.ToArray());
        await table.WriteAsync(Workspace.DefaultName, [RowWrite.Put(RowKeys.Head, Encoding.UTF8.GetBytes(newer)), entry]);

        var error = await Assert.ThrowsAsync<StoreFormatException>(() => app.CreateAsync("person"));

        Assert.Contains("Upgrade Relate", error.Message);
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await other.DisposeAsync();
    }

    private static bool IsCommit(TableCall call) => call is { Key: RowKeys.Head, Writes: not null };

    /// <summary>Does something once, between two of the app's storage calls.</summary>
    private void JustBefore(Func<TableCall, bool> isNext, Func<Task> interfere) => table.OnCall = async call =>
    {
        if (isNext(call))
        {
            table.OnCall = _ => new(TableFault.None);
            await interfere();
        }

        return TableFault.None;
    };
}
