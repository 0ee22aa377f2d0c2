using Azure.Data.Tables;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>The one kind of filter that Table Storage answers from its index: a partition and a range of row keys.</summary>
internal static class RangeFilter
{
    public static string For(string partition, KeyRange range) => TableClient.CreateQueryFilter(
        $"PartitionKey eq {partition} and RowKey ge {Shortened(range.From)} and RowKey lt {Shortened(range.To)}");

    /// <summary>
    /// Shortens a bound that is longer than the longest key, since Azure does not document that it accepts one. The bound is cut
    /// to the key length and rounded up, which selects the same keys. A bound at the very top cannot be rounded up.
    /// </summary>
    private static string Shortened(string bound) =>
        bound.Length > TableLimits.KeyLength
        && bound.AsSpan(0, TableLimits.KeyLength).ContainsAnyExcept(TableLimits.KeyAlphabet[^1])
            ? KeyRange.EndOf(bound[..TableLimits.KeyLength])
            : bound;
}
