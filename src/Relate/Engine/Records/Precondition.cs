using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>The revisions that a write was based on. It goes ahead only if the record is at one of them.</summary>
internal sealed record Precondition(IReadOnlyCollection<long> Revisions)
{
    /// <summary>If known, tells the record from a deleted one with the same id, whose revisions also began at 1.</summary>
    public DateTimeOffset? CreatedAt { get; init; }

    /// <summary>
    /// If known, the record as it was read. The revision alone can mislead: a transaction may have returned revision 3 and never
    /// committed, and another write has made a different revision 3 since.
    /// </summary>
    public StoredRecord? Seen { get; init; }

    /// <summary>Joins a stated revision, such as that of If-Match, with the <c>_rev</c> among the attributes.</summary>
    public static Precondition? Of(Precondition? stated, RecordInput input) =>
        input.Revision is not { } revision ? stated
        : stated is null ? new Precondition([revision])
        : stated with { Revisions = [.. stated.Revisions.Intersect([revision])] };

    public bool HoldsFor(StoredRecord record) =>
        Revisions.Contains(record.Revision)
        && (CreatedAt is null || CreatedAt == record.CreatedAt)
        && (Seen is null || Agree(Seen.ToElement(), record.ToElement()));

    /// <summary>What was seen may lack attributes that are hidden from its reader.</summary>
    private static bool Agree(JsonElement seen, JsonElement stored) => seen.EnumerateObject().All(property =>
        !stored.TryGetProperty(property.Name, out var value) || JsonElement.DeepEquals(property.Value, value));
}
