using Relate.Sdk;

namespace Relate;

/// <summary>
/// Makes a collection of strings, numbers, enums or files an array that filters can look into. Without this, it is plain JSON.
/// A collection that is marked as holding refs or user ids needs no such mark.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ManyAttribute : SchemaAttribute
{
    internal override void Apply(Declaration declaration)
    {
        if (!declaration.Property!.NaturalType.IsMany)
        {
            throw new InvalidSchemaException(
                $"{declaration.Subject} is marked [Many], so it must be a collection, such as IReadOnlyList<string>.", []);
        }
    }
}
