using Relate.Access;
using Relate.Records;
using Relate.Relationships;
using Relate.Schema;

namespace Relate.Relations;

/// <summary>A named way from a record to others.</summary>
/// <param name="name">What <c>$expand</c> calls it.</param>
/// <param name="targets">The objects that it leads to.</param>
internal abstract class Relation(string name, IReadOnlyList<ObjectSchema> targets)
{
    public string Name => name;

    public IReadOnlyList<ObjectSchema> Targets => targets;

    /// <summary>False if it leads to one record at most.</summary>
    public abstract bool IsMany { get; }

    /// <summary>What the caller must be allowed to do with a target's records in order to follow it.</summary>
    public abstract Operation Operation { get; }

    /// <summary>The related records that the caller may see, of a record that has been shown to them.</summary>
    public abstract ValueTask<Related> ReadAsync(RelatedReader reader, StoredRecord record);
}

/// <param name="Record">As the caller may see it.</param>
/// <param name="Relationship">The relationship that leads to it, if one does.</param>
internal readonly record struct Neighbour(StoredRecord Record, Relationship? Relationship = null);

/// <param name="Neighbours">Newest first.</param>
/// <param name="IsTruncated">True if there are more than one record may bring along.</param>
internal readonly record struct Related(IReadOnlyList<Neighbour> Neighbours, bool IsTruncated = false)
{
    public static Related None { get; } = new([]);
}
