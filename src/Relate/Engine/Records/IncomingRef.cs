using Relate.Model;

namespace Relate.Engine;

/// <summary>A field by which the records of <paramref name="Holder"/> can name those of some object.</summary>
/// <param name="Holder">The object that has the field.</param>
/// <param name="Field">A ref or a link.</param>
/// <param name="Target">The object that the ref declares: the named record's own, or an ancestor. Null for a link.</param>
internal sealed record IncomingRef(ObjectSchema Holder, Field Field, string? Target)
{
    public OnDelete OnDelete => Field.Reference?.OnDelete ?? OnDelete.Cascade;

    /// <summary>Users' refs come from the stored schema, so that an instance on an older one honours them too.</summary>
    public static IEnumerable<IncomingRef> To(string objectName, TableView table)
    {
        var isSystem = table.SystemObjects.ContainsKey(objectName);
        var named = table.Catalog.Stored.Objects.GetValueOrDefault(objectName)?.Schema ?? new ObjectSchema(objectName, []);
        return
            from stored in table.Catalog.Stored.Objects.Values.Concat(table.SystemObjects.Values)
            from attribute in stored.Schema.Attributes
            let target = attribute.Reference?.TargetFor(named)
            where target is not null || (attribute.Type == LinkType.Cascading && !isSystem)
            select table.Catalog.IsCurrent && table.Catalog.Own.FindObject(stored.Schema.Name) is { } declared
                ? new IncomingRef(declared, declared.FindAttribute(attribute.Name)!, target)
                : new IncomingRef(stored.Schema, attribute, target);
    }

    /// <summary>What the field holds when it names the record.</summary>
    public Value ValueFor(RecordKey key) => Field.Reference?.ValueOf(key with { Object = Target! }) ?? key.ToString();
}
