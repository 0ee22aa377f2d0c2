using System.Runtime.CompilerServices;
using Relate.Events;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>The rows of a partition as the store has them, outside any transaction.</summary>
internal static class WorkspaceRows
{
    /// <summary>Every row but the head.</summary>
    public static IReadOnlyList<KeyRange> All { get; } = AllBut(RowKeys.Head);

    /// <summary>The rows of the current state, without the head, the log, events and the rows of unfinished commits.</summary>
    public static IReadOnlyList<KeyRange> State { get; } =
        AllBut(EventKeys.Prefix, RowKeys.Head, RowKeys.IntentPrefix, RowKeys.LogPrefix, RowKeys.PartPrefix);

    public static async IAsyncEnumerable<Row> ReadAsync(
        Partition partition, IReadOnlyList<KeyRange> ranges, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var cost = new StorageCost();
        foreach (var range in ranges)
        {
            for (KeyRange? rest = range; rest is { } next;)
            {
                var page = await partition.ScanAsync(next, TableLimits.PageRows, cost, cancellationToken).ConfigureAwait(false);
                foreach (var row in page.Rows)
                {
                    yield return row;
                }

                rest = page.HasMore ? next.After(page.Rows[^1].Key) : null;
            }
        }
    }

    /// <param name="prefixes">In ascending order.</param>
    private static KeyRange[] AllBut(params string[] prefixes) =>
    [
        .. prefixes.Select(KeyRange.EndOf).Prepend(TableLimits.KeyAlphabet[..1])
            .Zip(prefixes.Append(TableLimits.KeyAlphabet[^1..]), (from, to) => new KeyRange(from, to)),
    ];
}
