namespace Relate.Model;

internal static class TypedInput
{
    /// <summary>Reads a value that an attribute of the type could hold. It is missing if there is none.</summary>
    public static Value Value(this InputNode node, AttributeType type)
    {
        if (node.Exists && type.TryParse(node.Json, out var value) && type.Allows(value))
        {
            return value;
        }

        node.Mistyped(type.Expected);
        return default;
    }
}
