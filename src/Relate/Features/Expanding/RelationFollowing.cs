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

    private static async ValueTask<Related> FollowAsync(RelatedReader reader, Field attribute, StoredRecord record)
    {
        // A newer schema may have stored what this one has no target for.
        var reference = attribute.Reference!;
        var values = record.ItemsOf(attribute).Where(value => value.Kind == ValueKind.Text && reference.Allows(value)).ToList();
        var targets = await values.ReadEachAsync(FindAsync).ConfigureAwait(false);
        var found = targets.OfType<StoredRecord>().Select(target => new Neighbour(target)).ToList();
        return new Related([.. found.Take(reader.Breadth)], found.Count > reader.Breadth);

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

    private static async ValueTask<Related> FollowBackAsync(RelatedReader reader, ReverseRelation relation, StoredRecord record)
    {
        var holders = new Query(relation.Targets[0], relation.HoldersOf(record.Id));
        var page = await reader.PageAsync(holders with { Limit = relation.IsMany ? reader.Breadth : 1 }).ConfigureAwait(false);
        return new Related([.. page.Records.Select(found => new Neighbour(found))], page.NextCursor is not null);
    }

    private static async ValueTask<Related> FollowThroughAsync(
        RelatedReader reader, RelationshipRelation relation, StoredRecord record)
    {
        var target = relation.Targets[0];
        var near = relation.IsForward ? Relationship.FromField : Relationship.ToField;
        var filter = Filter.And(
            Filter.Equal(near, new RecordKey(record.ObjectName!, record.Id).ToString()),
            Filter.Unindexed(Filter.Equal(Relationship.TypeField, relation.Type)));

        // A relationship to a record that the caller may not see takes no place on the page. If it did, a page that was cut
        // short would show that there is such a record.
        var query = new Query(Relationship.Schema, filter)
        {
            Limit = reader.Breadth,
            Sieve = async edge => await FarEndAsync(edge).ConfigureAwait(false) is not null,
        };
        var page = await reader.PageAsync(query).ConfigureAwait(false);
        var neighbours = new List<Neighbour>();
        foreach (var edge in page.Records)
        {
            neighbours.Add(new Neighbour((await FarEndAsync(edge).ConfigureAwait(false))!, new Relationship(edge)));
        }

        return new Related(neighbours, page.NextCursor is not null);

        // A relationship from before its type was declared may end at a record of any object.
        async ValueTask<StoredRecord?> FarEndAsync(StoredRecord edge)
        {
            var key = relation.IsForward ? new Relationship(edge).To : new Relationship(edge).From;
            return target.Member(key.Object).Name == key.Object
                ? await reader.FindAsync(key with { Object = target.Name }, isLabelled: false).ConfigureAwait(false)
                : null;
        }
    }
}
