using Azure.Data.Tables;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>The one kind of filter that Table Storage answers from its index: a partition and a range of row keys.</summary>
internal static class RangeFilter
{
    public static string For(string partition, KeyRange range) => TableClient.CreateQueryFilter(
        $"PartitionKey eq {partition} and RowKey ge {Shortened(range.From)} and RowKey lt {Shortened(range.To)}");

    /// <summary>
    /// Whether Azure takes a bound longer than a key is not documented. No key lies between such a bound and the end of
    /// its longest possible prefix, so that end serves instead. Only the greatest key of all has no such end.
    /// </summary>
    private static string Shortened(string bound) =>
        bound.Length > TableLimits.KeyLength
        && bound.AsSpan(0, TableLimits.KeyLength).ContainsAnyExcept(TableLimits.KeyAlphabet[^1])
            ? KeyRange.EndOf(bound[..TableLimits.KeyLength])
            : bound;
}
