using System.Diagnostics;
using Relate.Engine;
using Relate.Model;
using Relate.Relationships;
using Relate.Storage;

namespace Relate.Expanding;

/// <param name="Record">As the caller may see it.</param>
/// <param name="Relationship">The relationship that leads to it, if one does.</param>
internal readonly record struct Neighbour(StoredRecord Record, Relationship? Relationship = null);

/// <param name="Neighbours">Newest first, or for a ref with <c>many</c> in the order of its array.</param>
/// <param name="IsTruncated">True if there are more than one record may bring along.</param>
internal readonly record struct Related(IReadOnlyList<Neighbour> Neighbours, bool IsTruncated = false);

/// <summary>How each kind of <see cref="Relation"/> is read.</summary>
internal static class RelationFollowing
{
    /// <summary>The related records that the caller may see, of a record that has been shown to them.</summary>
    public static ValueTask<Related> FollowAsync(this RelatedReader reader, Relation relation, StoredRecord record) =>
        relation switch
        {
            RefRelation forward => FollowAsync(reader, forward.Attribute, record),
            UserRelation users => FollowToUsersAsync(reader, users.Attribute, record),
            ReverseRelation reverse => FollowBackAsync(reader, reverse, record),
            RelationshipRelation through => FollowThroughAsync(reader, through, record),
            _ => throw new UnreachableException(),
        };

    /// <summary>The record's relationships of the relation's type and direction, wherever they end.</summary>
    public static Query EdgesOf(this RelationshipRelation relation, StoredRecord record)
    {
        var near = relation.IsForward ? Relationship.FromField : Relationship.ToField;
        return new Query(Relationship.Schema, Filter.And(
            Filter.Equal(near, new RecordKey(record.ObjectName!, record.Id).ToString()),
            Filter.Unindexed(Filter.Equal(Relationship.TypeField, relation.Type))));
    }

    /// <summary>
    /// Leaves out the relationships to records that the caller may not see. If those took a place on a page, one that was cut
    /// short would show that there is such a record.
    /// </summary>
    public static Query VisibleEdgesOf(this RelatedReader reader, RelationshipRelation relation, StoredRecord record) =>
        relation.EdgesOf(record) with
        {
            Sieve = async edge => await FindFarEndAsync(reader, relation, edge).ConfigureAwait(false) is not null,
        };

    /// <returns>Null if it ends at a record of another object, as one from before its type was declared may.</returns>
    public static RecordKey? FarEndOf(this RelationshipRelation relation, StoredRecord edge)
    {
        var target = relation.Targets[0];
        var key = relation.IsForward ? new Relationship(edge).To : new Relationship(edge).From;
        return target.Member(key.Object).Name == key.Object ? key with { Object = target.Name } : null;
    }

    /// <summary>The records that a ref names and the caller may see, in the order of its values.</summary>
    public static async ValueTask<List<StoredRecord>> TargetsOfAsync(
        this RelatedReader reader, Field attribute, StoredRecord record)
    {
        // A newer schema may have stored what this one has no target for.
        var reference = attribute.Reference!;
        var values = record.ItemsOf(attribute).Where(value => value.Kind == ValueKind.Text && reference.Allows(value)).ToList();
        var targets = await values.ReadEachAsync(FindAsync).ConfigureAwait(false);
        return [.. targets.OfType<StoredRecord>()];

        ValueTask<StoredRecord?> FindAsync(Value value) =>
            new(reader.FindAsync(reference.KeyOf(value), isLabelled: reference is PolymorphicRefType));
    }

    private static async ValueTask<Related> FollowToUsersAsync(RelatedReader reader, Field attribute, StoredRecord record)
    {
        var ids = record.ItemsOf(attribute).Where(id => id.Kind == ValueKind.Text).ToList();
        var users = await ids.ReadEachAsync(id => new ValueTask<StoredRecord?>(reader.FindUserAsync(id.Text)))
            .ConfigureAwait(false);
        return new Related([.. users.OfType<StoredRecord>().Select(user => new Neighbour(user))]);
    }

    private static async ValueTask<Related> FollowAsync(RelatedReader reader, Field attribute, StoredRecord record)
    {
        var found = await reader.TargetsOfAsync(attribute, record).ConfigureAwait(false);
        return new Related([.. found.Take(reader.Breadth).Select(target => new Neighbour(target))], found.Count > reader.Breadth);
    }

    private static async ValueTask<Related> FollowBackAsync(RelatedReader reader, ReverseRelation relation, StoredRecord record)
    {
        var holders = new Query(relation.Targets[0], relation.HoldersOf(record.Id));
        var page = await reader.PageAsync(holders with { Limit = relation.IsMany ? reader.Breadth : 1 }).ConfigureAwait(false);
        return new Related([.. page.Records.Select(found => new Neighbour(found))], page.NextCursor is not null);
    }

    private static async ValueTask<Related> FollowThroughAsync(
        RelatedReader reader, RelationshipRelation relation, StoredRecord record)
    {
        var query = reader.VisibleEdgesOf(relation, record) with { Limit = reader.Breadth };
        var page = await reader.PageAsync(query).ConfigureAwait(false);
        var neighbours = new List<Neighbour>();
        foreach (var edge in page.Records)
        {
            var farEnd = await FindFarEndAsync(reader, relation, edge).ConfigureAwait(false);
            neighbours.Add(new Neighbour(farEnd!, new Relationship(edge)));
        }

        return new Related(neighbours, page.NextCursor is not null);
    }

    private static async ValueTask<StoredRecord?> FindFarEndAsync(
        RelatedReader reader, RelationshipRelation relation, StoredRecord edge) =>
        relation.FarEndOf(edge) is { } key ? await reader.FindAsync(key, isLabelled: false).ConfigureAwait(false) : null;
}
