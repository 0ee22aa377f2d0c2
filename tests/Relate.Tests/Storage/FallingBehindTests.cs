using Relate.Storage;
using Relate.Tests.Events;

namespace Relate.Tests.Storage;

public sealed class FallingBehindTests : LogGapTest
{
    public static TheoryData<Gap> Gaps { get; } = new(Enum.GetValues<Gap>());

    [Theory]
    [InlineData(MostCommitsReplayed, true)]
    [InlineData(MostCommitsReplayed + 1, false)]
    public async Task The_log_is_replayed_for_up_to_256_commits(int commits, bool isReplayed)
    {
        await SetValueAsync(Busy, "a", 11);
        await CommitOtherWorkAsync(commits - 1);
        var keys = new List<string>();
        Behind.Table.OnCall = call =>
        {
            keys.Add(call.Key);
            return new(TableFault.None);
        };

        Assert.Equal(11, await ValueAsync(Behind, "a"));

        Assert.Equal(isReplayed, keys.Exists(IsLog));
        Assert.Equal(!isReplayed, keys.Contains("r!deal!a"));
    }

    [Theory]
    [MemberData(nameof(Gaps))]
    public async Task Nothing_that_was_cached_before_a_gap_is_served_after_it(Gap gap)
    {
        Assert.Equal("10, none, a b, 2", await DescribeAsync(Behind.Db.Set<Deal>()));
        await SetValueAsync(Busy, "a", 11);
        await Busy.Db.Set<Deal>().DeleteAsync("b");
        await Busy.Db.Set<Deal>().CreateAsync(new() { Id = "c", Title = "C", Owner = "ada" });
        await Busy.Db.Set<Deal>().CreateAsync(new() { Id = "d", Title = "D" });
        await OpenGapAsync(gap);

        Assert.Equal("11, C, a c, 3", await DescribeAsync(Behind.Db.Set<Deal>()));

        // A row, an absence, a page of an index and a count.
        static async Task<string> DescribeAsync(RecordSet<Deal> deals) => string.Join(
            ", ",
            (await deals.GetAsync("a")).Value,
            (await deals.FindAsync("c"))?.Title ?? "none",
            string.Join(' ', (await deals.Where(deal => deal.Owner == "ada").ToListAsync()).Select(deal => deal.Id).Order()),
            await deals.CountAsync());
    }

    [Theory]
    [MemberData(nameof(Gaps))]
    public async Task The_first_write_after_a_gap_succeeds_and_builds_on_what_was_missed(Gap gap)
    {
        await SetValueAsync(Busy, "a", 20);
        await OpenGapAsync(gap);

        await AddOneAsync(Behind, "a");

        Assert.Equal(21, await ValueAsync(Busy, "a"));
        Assert.Empty((await Busy.Db.VerifyAsync()).Faults);
    }

    [Theory]
    [MemberData(nameof(Gaps))]
    public async Task A_gap_between_two_reads_of_a_transaction_makes_it_run_again(Gap gap)
    {
        JustBefore(call => call.Key == "r!deal!b", async () =>
        {
            await MoveOneAsync();
            await OpenGapAsync(gap);
        });

        var seen = await Behind.Db.TransactAsync(async transaction =>
            ((await transaction.Set<Deal>().GetAsync("a")).Value, (await transaction.Set<Deal>().GetAsync("b")).Value));

        Assert.Equal((9, 11), seen);
    }

    [Theory]
    [MemberData(nameof(Gaps))]
    public async Task A_snapshot_that_cannot_undo_the_commits_in_a_gap_starts_again(Gap gap)
    {
        // Verifying reads one snapshot. Records from before these commits would not match index rows from after them.
        JustBefore(call => call.Key.StartsWith("x!deal!", StringComparison.Ordinal), async () =>
        {
            await Busy.Db.Set<Deal>().DeleteAsync("b");
            await OpenGapAsync(gap);
        });

        var result = await Behind.Db.VerifyAsync();

        Assert.Empty(result.Faults);
        Assert.Equal((await Busy.Db.VerifyAsync()).Records, result.Records);
    }

    [Theory]
    [MemberData(nameof(Gaps))]
    public async Task A_commit_whose_reply_is_lost_before_a_gap_is_never_made_twice(Gap gap)
    {
        Behind.Table.OnCall = call =>
        {
            if (call.Writes is null)
            {
                return new(TableFault.None);
            }

            JustBefore(next => next.Key == RowKeys.Head, () => OpenGapAsync(gap));
            return new(TableFault.LostReply);
        };

        var error = await Record.ExceptionAsync(() => AddOneAsync(Behind, "a"));

        // Only the commit's own log row can tell the instance that it landed. Without the row, the outcome is unknown.
        Assert.Equal(gap == Gap.LogTrimmed ? typeof(StoreUnavailableException) : null, error?.GetType());
        Assert.Equal(11, await ValueAsync(Busy, "a"));
    }

    [Fact]
    public async Task A_reader_that_met_a_half_applied_commit_goes_on_when_others_have_finished_and_trimmed_it()
    {
        await LeaveACommitHalfAppliedAsync();
        JustBefore(call => IsLog(call.Key), () => OpenGapAsync(Gap.LogTrimmed));

        Assert.Equal(102, await Behind.Db.Set<Deal>().Where(deal => deal.Owner == "ada").CountAsync());
    }

    [Fact]
    public async Task A_half_applied_commit_whose_log_row_is_really_gone_is_reported_as_damage()
    {
        await LeaveACommitHalfAppliedAsync();
        await Busy.Table.WriteAsync("default", [RowWrite.Delete((await Bench.KeysAsync(RowKeys.LogPrefix))[^1])]);

        var error = await Assert.ThrowsAsync<StoreFormatException>(() => ValueAsync(Behind, "a"));

        Assert.Contains("Restore the workspace", error.Message);
    }

    private static Task<Deal> SetValueAsync(Instance instance, string id, int value) =>
        instance.Db.Set<Deal>().UpdateAsync(id, deal => deal with { Value = value });

    private static Task<Deal> AddOneAsync(Instance instance, string id) =>
        instance.Db.Set<Deal>().UpdateAsync(id, deal => deal with { Value = deal.Value + 1 });

    private async Task LeaveACommitHalfAppliedAsync()
    {
        var dying = Bench.NewInstance();
        dying.Table.OnCall = call => new(call.Writes is null ? TableFault.None : TableFault.DeathAfter);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => dying.Db.BatchAsync(batch =>
            Enumerable.Range(0, 100).ToList().ForEach(_ => batch.Set<Deal>().Create(new() { Title = "X", Owner = "ada" }))));
    }
}
