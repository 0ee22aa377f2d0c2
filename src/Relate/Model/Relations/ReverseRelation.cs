using Relate.Access;
using Relate.Queries;
using Relate.Records;
using Relate.Schema;

namespace Relate.Relations;

/// <summary>From a record to those whose ref names it.</summary>
/// <param name="name">What <c>$expand</c> calls it.</param>
/// <param name="holder">The object that has the ref.</param>
/// <param name="attribute">The ref.</param>
/// <param name="target">The object under which the ref names the record.</param>
internal sealed class ReverseRelation(string name, ObjectSchema holder, Field attribute, string target)
    : Relation(name, [holder])
{
    public override bool IsMany => !attribute.Reference!.IsOneToOne;

    public override Operation Operation => Operation.List;

    public override async ValueTask<Related> ReadAsync(RelatedReader reader, StoredRecord record)
    {
        var holders = Filter.Equal(attribute, attribute.Reference!.ValueOf(new RecordKey(target, record.Id)));
        var page = await reader.PageAsync(new Query(holder, holders) { Limit = IsMany ? reader.Breadth : 1 })
            .ConfigureAwait(false);
        return new Related([.. page.Records.Select(found => new Neighbour(found))], page.NextCursor is not null);
    }
}
