using Relate.Model;

namespace Relate.Engine;

/// <summary>Takes records in their order until a page has as many, or as many bytes, as its query allows.</summary>
internal sealed class PageBuilder(Query query)
{
    private long bytes;

    public List<StoredRecord> Records { get; } = [];

    /// <summary>True once a record is known to follow the page.</summary>
    public bool HasMore { get; set; }

    /// <returns>False if the page has ended without this record.</returns>
    public bool TryAdd(StoredRecord record)
    {
        bytes += record.Json.Length;
        HasMore |= Records.Count == query.Limit || (Records.Count > 0 && bytes > query.MaxBytes);
        if (!HasMore)
        {
            query.OnTaken?.Invoke(record);
            Records.Add(record);
        }

        return !HasMore;
    }
}
