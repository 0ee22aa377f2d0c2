namespace Relate.Records;

/// <summary>The revisions that a write was based on. It goes ahead only if the record is at one of them.</summary>
internal sealed record Precondition(IReadOnlyCollection<long> Revisions)
{
    /// <summary>If known, tells the record from an earlier one of the same id, whose revisions also began at 1.</summary>
    public DateTimeOffset? CreatedAt { get; init; }

    public bool HoldsFor(StoredRecord record) =>
        Revisions.Contains(record.Revision) && (CreatedAt is null || CreatedAt == record.CreatedAt);
}
