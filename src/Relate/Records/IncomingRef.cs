using Relate.Engine;
using Relate.Schema;
using Relate.Values;

namespace Relate.Records;

/// <summary>A field by which the records of <paramref name="Holder"/> can name those of some object.</summary>
internal sealed record IncomingRef(ObjectSchema Holder, Field Field)
{
    public OnDelete OnDelete => Field.Ref?.OnDelete ?? OnDelete.Cascade;

    /// <summary>Users' refs come from the stored schema, so that an instance on an older one honours them too.</summary>
    public static IEnumerable<IncomingRef> To(string objectName, UnitOfWork work)
    {
        var isSystem = work.Engine.SystemObjects.ContainsKey(objectName);
        return
            from stored in work.Catalog.Stored.Objects.Values.Concat(work.Engine.SystemObjects.Values)
            from attribute in stored.Schema.Attributes
            where attribute.Ref?.Target == objectName || (attribute.Type == LinkType.Cascading && !isSystem)
            select work.Catalog.IsCurrent && work.Schema.FindObject(stored.Schema.Name) is { } declared
                ? new IncomingRef(declared, declared.FindAttribute(attribute.Name)!)
                : new IncomingRef(stored.Schema, attribute);
    }

    /// <summary>What the field holds when it names the record.</summary>
    public Value ValueFor(RecordKey key) => Field.Ref is null ? key.ToString() : key.Id;
}
