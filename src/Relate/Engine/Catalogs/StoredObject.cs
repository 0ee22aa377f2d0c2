using System.Globalization;
using Relate.Model;

namespace Relate.Engine;

/// <summary>An object as a workspace has it.</summary>
/// <param name="Schema">Its attributes with their types and <c>required</c>, but no rules, labels or policies.</param>
/// <param name="Indexes">Every index that a write must keep right.</param>
internal sealed record StoredObject(ObjectSchema Schema, IReadOnlyList<StoredIndex> Indexes)
{
    /// <summary>The engine's own objects are the same in every workspace, and so are not in the catalog.</summary>
    public static StoredObject OfSystem(ObjectSchema schema) => new(
        schema,
        [
            .. schema.Indexes.Select((definition, position) =>
                new StoredIndex(schema.Name, position.ToString(CultureInfo.InvariantCulture), definition, IndexState.Ready)),
        ]);
}
