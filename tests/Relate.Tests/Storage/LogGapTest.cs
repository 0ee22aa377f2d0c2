using Relate.Storage;
using Relate.Tests.Events;

namespace Relate.Tests.Storage;

/// <summary>
/// An instance learns what others have committed by reading the log. It cannot once the log has been trimmed, and does not
/// try when it is over 256 commits behind. It must then assume that anything may have changed.
/// </summary>
public abstract class LogGapTest : IAsyncLifetime
{
    private protected const int MostCommitsReplayed = 256;

    private bool owesInterference;

    /// <summary>The two ways in which an instance loses the thread of the log.</summary>
    public enum Gap
    {
        TooManyCommits,
        LogTrimmed,
    }

    private protected EventBench Bench { get; private set; } = null!;

    /// <summary>The instance that commits.</summary>
    private protected Instance Busy { get; private set; } = null!;

    /// <summary>The instance under test. It has deal a in its cache.</summary>
    private protected Instance Behind { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Bench = await EventBench.StartAsync();
        (Busy, Behind) = (Bench.NewInstance(), Bench.NewInstance());
        await Busy.Db.Set<Person>().CreateAsync(new() { Id = "ada", Name = "Ada" });
        await Busy.Db.Set<Deal>().CreateAsync(new() { Id = "a", Title = "A", Value = 10, Owner = "ada" });
        await Busy.Db.Set<Deal>().CreateAsync(new() { Id = "b", Title = "B", Value = 10, Owner = "ada" });
        await Behind.Db.Set<Deal>().GetAsync("a");
    }

    public async ValueTask DisposeAsync()
    {
        await Bench.DisposeAsync();
        GC.SuppressFinalize(this);
        Assert.False(owesInterference, "The storage call that the test meant to interrupt was never made.");
    }

    private protected static bool IsLog(string key) => key.StartsWith(RowKeys.LogPrefix, StringComparison.Ordinal);

    private protected static async Task<int?> ValueAsync(Instance instance, string id) =>
        (await instance.Db.Set<Deal>().GetAsync(id)).Value;

    private protected Task MoveOneAsync() => Busy.Db.TransactAsync(async transaction =>
    {
        await transaction.Set<Deal>().UpdateAsync("a", deal => deal with { Value = deal.Value - 1 });
        await transaction.Set<Deal>().UpdateAsync("b", deal => deal with { Value = deal.Value + 1 });
    });

    /// <summary>Makes sure that no instance will replay the commits made so far.</summary>
    private protected async Task OpenGapAsync(Gap gap)
    {
        await CommitOtherWorkAsync(gap == Gap.TooManyCommits ? MostCommitsReplayed + 1 : 1);
        await (gap == Gap.LogTrimmed ? TrimAsync() : Task.CompletedTask);
    }

    private protected async Task TrimAsync()
    {
        Bench.Time.Advance(TimeSpan.FromDays(31));
        await Busy.KeepHouseAsync();
        Assert.Single(await Bench.KeysAsync(RowKeys.LogPrefix));
    }

    private protected ValueTask<List<string>> CommitOtherWorkAsync(int commits) => AsyncEnumerable.Range(0, commits)
        .Select(async (int _, CancellationToken token) => (await Busy.Db.Set<Note>().CreateAsync(new(), token)).Id)
        .ToListAsync();

    /// <summary>Acts once, between two storage calls of <see cref="Behind"/>. The test fails if it never does.</summary>
    private protected void JustBefore(Func<TableCall, bool> isNext, Func<Task> interfere)
    {
        owesInterference = true;
        Behind.Table.OnCall = async call =>
        {
            if (isNext(call))
            {
                Behind.Table.OnCall = _ => new(TableFault.None);
                await interfere();
                owesInterference = false;
            }

            return TableFault.None;
        };
    }
}
