using Relate.Access;
using Relate.Records;
using Relate.Schema;
using Relate.Values;

namespace Relate.Relations;

/// <summary>From a record to the one that its ref names.</summary>
internal sealed class RefRelation(Field attribute, IReadOnlyList<ObjectSchema> targets) : Relation(attribute.Name, targets)
{
    public override bool IsMany => false;

    public override Operation Operation => Operation.Get;

    public override async ValueTask<Related> ReadAsync(RelatedReader reader, StoredRecord record)
    {
        // A newer schema may have stored what this one has no target for.
        if (record[attribute] is not { Kind: ValueKind.Text } value || !attribute.Type.Allows(value))
        {
            return Related.None;
        }

        var key = attribute.Reference!.KeyOf(value);
        var found = await reader.FindAsync(key, isLabelled: attribute.Type is PolymorphicRefType).ConfigureAwait(false);
        return found is null ? Related.None : new Related([new Neighbour(found)]);
    }
}
