using Relate.Storage;
using Relate.Sync;
using Relate.Tests.Events;
using Relate.Tests.Sync;
using Relate.Transfer;

namespace Relate.Tests.Storage;

/// <summary>The feed and backups read the log themselves, and must never pass over a commit that is gone.</summary>
public sealed class LogReaderGapTests : LogGapTest
{
    [Fact]
    public async Task A_feed_on_an_instance_that_is_far_behind_gives_every_change_in_order()
    {
        var reader = await CaughtUpReaderAsync();
        var ids = await CommitOtherWorkAsync(MostCommitsReplayed + 1);

        Assert.Equal(ids.Select(id => $"put note/{id}"), await reader.CatchUpAsync(Behind.Db.Session));
    }

    [Fact]
    public async Task A_feed_whose_log_is_trimmed_in_the_middle_of_a_page_expires_rather_than_skips()
    {
        var reader = await CaughtUpReaderAsync();
        await CommitOtherWorkAsync(100);
        await ValueAsync(Behind, "a");
        var logReads = 0;
        JustBefore(call => IsLog(call.Key) && ++logReads == 2, () => OpenGapAsync(Gap.LogTrimmed));

        await Assert.ThrowsAsync<SyncExpiredException>(() => reader.CatchUpAsync(Behind.Db.Session));

        var restarted = await CaughtUpReaderAsync();
        Assert.Equal(101, restarted.Copy.Keys.Count(key => key.StartsWith("note/", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_feed_expires_when_a_large_commit_is_trimmed_between_the_reads_of_its_parts()
    {
        var reader = await CaughtUpReaderAsync();
        await Busy.Db.BatchAsync(batch =>
            Enumerable.Range(0, 3).ToList().ForEach(_ => batch.Set<Note>().Create(new() { Text = new string('x', 200_000) })));
        await ValueAsync(Behind, "a");
        var partReads = 0;
        JustBefore(
            call => call.Key.StartsWith(RowKeys.PartPrefix, StringComparison.Ordinal) && ++partReads == 2,
            () => OpenGapAsync(Gap.LogTrimmed));

        await Assert.ThrowsAsync<SyncExpiredException>(() => reader.CatchUpAsync(Behind.Db.Session));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_backup_holds_one_state_through_many_commits_or_the_trimming_of_older_ones(bool manyCommits)
    {
        JustBefore(IsScanOfRecords, async () =>
        {
            await (manyCommits ? Task.CompletedTask : TrimAsync());
            await MoveOneAsync();
            await CommitOtherWorkAsync(manyCommits ? MostCommitsReplayed : 0);
        });
        using var file = new MemoryStream();

        await Behind.Db.BackupAsync(file);

        var copy = await RestoreAsync(file);
        Assert.Equal([9, 11], (await copy.Set<Deal>().OrderBy(deal => deal.Title).ToListAsync()).Select(deal => deal.Value));
        Assert.Equal(await Busy.Db.Set<Note>().CountAsync(), await copy.Set<Note>().CountAsync());
        Assert.Empty((await copy.VerifyAsync()).Faults);
    }

    [Fact]
    public async Task A_backup_fails_if_a_commit_made_while_it_ran_is_trimmed_and_what_it_wrote_cannot_be_restored()
    {
        JustBefore(IsScanOfRecords, async () =>
        {
            await MoveOneAsync();
            await OpenGapAsync(Gap.LogTrimmed);
        });
        using var file = new MemoryStream();

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => Behind.Db.BackupAsync(file));

        Assert.Contains("Take the backup again", error.Message);
        await Assert.ThrowsAsync<RecordValidationException>(() => RestoreAsync(file));
    }

    /// <summary>A backup's last range starts just after the parts of log entries.</summary>
    private static bool IsScanOfRecords(TableCall call) => call.Key == KeyRange.EndOf(RowKeys.PartPrefix);

    private async Task<FeedFollower> CaughtUpReaderAsync()
    {
        var reader = new FeedFollower(new FeedQuery(null, 200));
        await reader.CatchUpAsync(Behind.Db.Session);
        return reader;
    }

    private async Task<RelateDatabase> RestoreAsync(MemoryStream file)
    {
        var copy = await Busy.Db.CreateWorkspaceAsync("copy");
        await copy.RestoreAsync(new MemoryStream(file.ToArray()), replace: true);
        return copy;
    }
}
