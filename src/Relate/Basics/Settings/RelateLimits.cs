namespace Relate;

/// <summary>The bounds on inputs and work, from the <c>Relate:Limits</c> section of the settings.</summary>
public sealed class RelateLimits
{
    internal const string Section = "Relate:Limits";

    /// <summary>What Kestrel buffers for a connection.</summary>
    internal const int LongestUrl = 1024 * 1024;

    /// <summary>A record must fit one row of Table Storage.</summary>
    private const int LargestRecord = 400 * 1024;
    private const int DeepestJson = 64;

    /// <summary>Each value is a row in each index on its attribute, and all are written in one transaction.</summary>
    private const int LongestArray = 1000;
    private const int DeepestExpansion = 10;
    private const long LeastWorkingBytes = 8 * 1024 * 1024;
    private const long MostWorkingBytes = 1L << 40;

    /// <summary>The length of a request's path and query; at most 1 MiB.</summary>
    public int MaxUrlBytes { get; set; } = 256 * 1024;

    /// <summary>The size of a JSON request body.</summary>
    public int MaxRequestBytes { get; set; } = 4 * 1024 * 1024;

    /// <summary>The size of a blob or an import that is sent over HTTP.</summary>
    public long MaxUploadBytes { get; set; } = 25 * 1024 * 1024;

    /// <summary>The records or groups in one HTTP reply. A page ends early, and a batch or an aggregate is refused.</summary>
    public int MaxReplyBytes { get; set; } = 32 * 1024 * 1024;

    /// <summary>The size of one record as UTF-8 JSON; at most 400 KiB.</summary>
    public int MaxRecordBytes { get; set; } = 256 * 1024;

    /// <summary>The values in one attribute with <c>many</c>; at most 1,000.</summary>
    public int MaxManyValues { get; set; } = 100;

    /// <summary>How deeply JSON input may nest; at most 64.</summary>
    public int MaxJsonDepth { get; set; } = 32;

    /// <summary>The operations in one batch.</summary>
    public int MaxBatchOperations { get; set; } = 1000;

    /// <summary>The records, relationships and list entries that one transaction or cascade may change.</summary>
    public int MaxTransactionRecords { get; set; } = 10_000;

    /// <summary>The old and new versions of all that one transaction changes, which it holds in memory.</summary>
    public int MaxTransactionBytes { get; set; } = 64 * 1024 * 1024;

    /// <summary>The comparisons in one filter.</summary>
    public int MaxFilterTerms { get; set; } = 100;

    /// <summary>The values of one <c>in</c> comparison.</summary>
    public int MaxInValues { get; set; } = 1000;

    /// <summary>The relations that a filter, an order or a group may cross in a row; at most 10.</summary>
    public int MaxPathDepth { get; set; } = 4;

    /// <summary>The rows that one query may read before it is refused for want of an index.</summary>
    public int MaxScannedRows { get; set; } = 100_000;

    /// <summary>The fields and paths of one <c>$sort</c>.</summary>
    public int MaxSortFields { get; set; } = 4;

    /// <summary>The fields and paths that one aggregate is grouped by.</summary>
    public int MaxGroupFields { get; set; } = 3;

    /// <summary>The relations in one path of <c>$expand</c>; at most 10.</summary>
    public int MaxExpandDepth { get; set; } = 3;

    /// <summary>The records that one relation of one record brings along. The reply says where there are more.</summary>
    public int MaxExpandBreadth { get; set; } = 100;

    /// <summary>The related records and relationships that one request may read.</summary>
    public int MaxExpandRecords { get; set; } = 10_000;

    /// <summary>The size of the related records that one request may read, and of those in its reply.</summary>
    public int MaxExpandBytes { get; set; } = 16 * 1024 * 1024;

    /// <summary>The memory for cached rows, shared by all workspaces. 0 turns the cache off.</summary>
    public long MaxCacheBytes { get; set; } = 64 * 1024 * 1024;

    /// <summary>The memory for all the large HTTP requests that are under way; at least 8 MiB. More of them wait.</summary>
    public long MaxWorkingBytes { get; set; } = 256 * 1024 * 1024;

    internal static string SettingOf(string limit) => $"{Section}:{limit}";

    /// <summary>An array that was stored under a higher limit may stay or shrink, but not grow.</summary>
    internal bool HasTooMany(int values, int? valuesBefore) => values > Math.Max(MaxManyValues, valuesBefore ?? 0);

    /// <summary>Refuses a transaction that has grown to this many records and bytes, if that is too many.</summary>
    internal void CheckTransaction(int records, long bytes)
    {
        if (records > MaxTransactionRecords)
        {
            throw new LimitExceededException(
                nameof(MaxTransactionRecords),
                $"This would change more than {MaxTransactionRecords} records at once, cascades included. Do it in parts");
        }

        if (bytes > MaxTransactionBytes)
        {
            throw new LimitExceededException(
                nameof(MaxTransactionBytes),
                $"This would change more than {MaxTransactionBytes} bytes at once, cascades included. Do it in parts");
        }
    }

    internal IEnumerable<string> Faults()
    {
        (string Name, long Value, long Least, long Most)[] ranges =
        [
            (nameof(MaxUrlBytes), MaxUrlBytes, 1, LongestUrl),
            (nameof(MaxRequestBytes), MaxRequestBytes, 1, int.MaxValue / 2),
            (nameof(MaxUploadBytes), MaxUploadBytes, 1, long.MaxValue),
            (nameof(MaxReplyBytes), MaxReplyBytes, 1, int.MaxValue / 2),
            (nameof(MaxRecordBytes), MaxRecordBytes, 1, LargestRecord),
            (nameof(MaxManyValues), MaxManyValues, 1, LongestArray),
            (nameof(MaxJsonDepth), MaxJsonDepth, 1, DeepestJson),
            (nameof(MaxBatchOperations), MaxBatchOperations, 1, int.MaxValue),
            (nameof(MaxTransactionRecords), MaxTransactionRecords, 1, int.MaxValue),
            (nameof(MaxTransactionBytes), MaxTransactionBytes, 1, int.MaxValue / 2),
            (nameof(MaxFilterTerms), MaxFilterTerms, 1, int.MaxValue),
            (nameof(MaxInValues), MaxInValues, 1, int.MaxValue),
            (nameof(MaxPathDepth), MaxPathDepth, 1, DeepestExpansion),
            (nameof(MaxScannedRows), MaxScannedRows, 1, int.MaxValue),
            (nameof(MaxSortFields), MaxSortFields, 1, int.MaxValue),
            (nameof(MaxGroupFields), MaxGroupFields, 1, int.MaxValue),
            (nameof(MaxExpandDepth), MaxExpandDepth, 1, DeepestExpansion),
            (nameof(MaxExpandBreadth), MaxExpandBreadth, 1, int.MaxValue),
            (nameof(MaxExpandRecords), MaxExpandRecords, 1, int.MaxValue),
            (nameof(MaxExpandBytes), MaxExpandBytes, 1, int.MaxValue / 2),
            (nameof(MaxCacheBytes), MaxCacheBytes, 0, long.MaxValue),
            (nameof(MaxWorkingBytes), MaxWorkingBytes, LeastWorkingBytes, MostWorkingBytes),
        ];
        return ranges.SelectMany(range => SettingRange.Check(SettingOf(range.Name), range.Value, range.Least, range.Most));
    }
}
