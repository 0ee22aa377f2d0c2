using Relate.Storage;
using Relate.Tests.Events;

namespace Relate.Tests.Housekeeping;

public sealed class LedgerExpiryTests
{
    [Fact]
    public async Task A_pass_that_is_always_cut_short_gets_past_the_live_rows_and_ends()
    {
        await using var bench = await EventBench.StartAsync();
        var table = bench.NewInstance().Table;
        var ledger = new Ledger(table, Workspace.DefaultName);
        await ledger.WriteAllAsync(Enumerable.Range(0, 2 * TableLimits.PageRows)
            .Select(number => RowWrite.Put($"row!live{number}", Ledger.Encode(false))));
        await ledger.PutAsync("row!old", true);

        List<bool> ended = [await ShiftAsync(), await ShiftAsync(), await ShiftAsync()];

        Assert.Equal([false, false, true], ended);
        Assert.Empty(await bench.KeysAsync("row!old"));
        Assert.NotEmpty(await bench.KeysAsync("row!live"));
        Assert.Empty(await bench.KeysAsync("expiring!"));

        // A shift has the time for one page.
        async Task<bool> ShiftAsync()
        {
            var pages = 0;
            table.OnCall = call => call.Writes is null && call.Key.StartsWith("row!", StringComparison.Ordinal) && ++pages > 1
                ? throw new OperationCanceledException()
                : new(TableFault.None);
            return await Record.ExceptionAsync(() => ledger.ExpireAsync<bool>("row!", isOld => isOld, default)) is null;
        }
    }
}
