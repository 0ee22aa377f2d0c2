using System.Globalization;

namespace Relate.Tests.Storage.Histories;

/// <summary>
/// Gives the checker small histories whose verdict is known. In <c>"x+1 y=2,3 z="</c>, a transaction appends 1 to x, reads y
/// as [2 3] and reads z as empty. Transactions overlap in time unless <c>"then"</c> stands between them. One that starts
/// with <c>aborted</c> or <c>unknown</c> had that outcome.
/// </summary>
public sealed class HistoryCheckerTests
{
    [Theory]
    [InlineData("x= x+1 x=1", "then", "x=1 x+2 y+3", "then", "x=1,2 y=3")]
    [InlineData("x+1", "x=", "x=1")]
    [InlineData("x= y+1", "x+2", "then", "x=2 y=1")]
    [InlineData("aborted x=7 x+1", "then", "x=")]
    [InlineData("unknown x+1", "then", "x=")]
    [InlineData("unknown x+1", "then", "x=", "then", "x=1")]
    public void A_serializable_history_passes(params string[] history) => Assert.Empty(HistoryChecker.Check(Parse(history)));

    [Theory]
    [InlineData("G0", "x+1 y+2", "x+3 y+4", "x=1,3 y=4,2")] // Two writers, in a different order on each list.
    [InlineData("G1c", "x+1 y=2", "y+2 x=1")] // Each saw the other's write.
    [InlineData("G-single", "x+1 y+2", "x=1 y=", "y=2")] // Half of a transaction is seen.
    [InlineData("G-single", "x+1 x+2", "x=1", "x=1,2")] // A state from the middle of a transaction is seen.
    [InlineData("G-single", "x+1", "x= x=1")] // A second read differs from the first.
    [InlineData("G-single", "x= x+1", "x= x+2", "x=2")] // One update overwrites another.
    [InlineData("G-single", "unknown x+1 y+2", "x=1 y=")] // Half of a transaction whose reply was lost is stored.
    [InlineData("G2", "x= y+1", "y= x+2")] // Write skew, which snapshot isolation allows.
    [InlineData("G2", "x+1", "y+2", "x=1 y=", "x= y=2")] // Two readers disagree on which write came first.
    [InlineData("G-single in real time", "x+1", "then", "x=", "then", "x=1")] // A stale read.
    [InlineData("G-single in real time", "x+1", "then", "x=")] // An acknowledged write is lost.
    [InlineData("G0 in real time", "x+1", "then", "x+2", "x=2,1")]
    [InlineData("aborted read", "aborted x+1", "x=1")]
    [InlineData("number from nowhere", "x=1")]
    [InlineData("written twice", "x+1", "x=1,1")]
    [InlineData("own writes misread", "x+1 x=")]
    [InlineData("own writes misread", "x=1 x+1")]
    [InlineData("incompatible orders", "x+1", "x+2", "x=1,2", "x=2,1")]
    public void A_known_anomaly_is_found_and_named(string kind, params string[] history) =>
        Assert.Equal(kind, Assert.Single(HistoryChecker.Check(Parse(history))).Kind);

    [Fact]
    public void A_report_walks_round_the_cycle() => Assert.Equal(
        "G2: T0 read x without the append of T2; T2 read z without the append of T1; T1 read y without the append of T0",
        Assert.Single(HistoryChecker.Check(Parse(["x= y+1", "y= z+2", "z= x+3"]))).ToString());

    private static List<RecordedTransaction> Parse(string[] history)
    {
        var (transactions, now) = (new List<RecordedTransaction>(), 0);
        foreach (var words in history.Select(line => line.Split(' ')))
        {
            if (words is ["then"])
            {
                now += 2;
                continue;
            }

            var hasOutcome = Enum.TryParse<Outcome>(words[0], ignoreCase: true, out var outcome);
            var steps = words.Skip(hasOutcome ? 1 : 0).Select(ParseStep);
            transactions.Add(new($"T{transactions.Count}", hasOutcome ? outcome : Outcome.Committed, now, now + 1, [.. steps]));
        }

        return transactions;
    }

    private static ListStep ParseStep(string step)
    {
        var numbers = Array.ConvertAll(
            step[2..].Split(',', StringSplitOptions.RemoveEmptyEntries), text => int.Parse(text, CultureInfo.InvariantCulture));
        return step[1] == '+' ? new Append(step[..1], numbers[0]) : new Read(step[..1], numbers);
    }
}
