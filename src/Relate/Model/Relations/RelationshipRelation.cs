using Relate.Access;
using Relate.Queries;
using Relate.Records;
using Relate.Relationships;
using Relate.Schema;

namespace Relate.Relations;

/// <summary>From a record to those at the other ends of its relationships of one type.</summary>
/// <param name="name">What <c>$expand</c> calls it.</param>
/// <param name="type">The type of relationship.</param>
/// <param name="target">The object at the other end.</param>
/// <param name="isForward">True if the relationships start at the record.</param>
internal sealed class RelationshipRelation(string name, string type, ObjectSchema target, bool isForward)
    : Relation(name, [target])
{
    public override bool IsMany => true;

    public override Operation Operation => Operation.Get;

    public override async ValueTask<Related> ReadAsync(RelatedReader reader, StoredRecord record)
    {
        var near = isForward ? Relationship.FromField : Relationship.ToField;
        var filter = Filter.And(
            Filter.Equal(near, new RecordKey(record.ObjectName!, record.Id).ToString()),
            Filter.Unindexed(Filter.Equal(Relationship.TypeField, type)));

        // What the caller may not see takes no place on the page, so that a truncation does not give it away.
        var query = new Query(Relationship.Schema, filter)
        {
            Limit = reader.Breadth,
            Sieve = async edge => await FarEndAsync(reader, edge).ConfigureAwait(false) is not null,
        };
        var page = await reader.PageAsync(query).ConfigureAwait(false);

        var neighbours = new List<Neighbour>();
        foreach (var edge in page.Records)
        {
            var far = await FarEndAsync(reader, edge).ConfigureAwait(false);
            neighbours.Add(new Neighbour(far!, new Relationship(edge)));
        }

        return new Related(neighbours, page.NextCursor is not null);
    }

    /// <summary>A relationship from before its type was declared may end at a record of any object.</summary>
    private async ValueTask<StoredRecord?> FarEndAsync(RelatedReader reader, StoredRecord edge)
    {
        var key = isForward ? new Relationship(edge).To : new Relationship(edge).From;
        return target.Member(key.Object).Name == key.Object
            ? await reader.FindAsync(key with { Object = target.Name }, isLabelled: false).ConfigureAwait(false)
            : null;
    }
}
