using System.Text.Json;

namespace Relate.Model;

/// <summary>Reads the options of an attribute of the type <c>ref</c>.</summary>
internal static class RefReader
{
    public static string[] Keys { get; } = ["object", "objects", "onDelete", "validate", "oneToOne", "inverse"];

    public static ReferenceType Read(InputNode node, bool isRequired, IReadOnlyList<string> objectNames)
    {
        var targets = node["objects"].Exists ? ReadTargets(node, objectNames) : null;
        var target = targets is null ? node["object"].Required().OneOf("object", objectNames) : null;
        var actions = ReferenceType.OnDeleteNames;
        var onDelete = actions[node["onDelete"].OneOf("action", actions.Keys) ?? "restrict"];
        if (isRequired && onDelete == OnDelete.SetNull)
        {
            node["onDelete"].Fault("A required ref cannot be set to null. Use restrict or cascade, or make it optional.");
        }

        var validates = node["validate"].Boolean() ?? true;
        var isOneToOne = node["oneToOne"].Boolean() ?? false;
        var inverse = ReadInverse(node["inverse"]);
        return targets is null
            ? new RefType(target ?? "", onDelete, validates) { IsOneToOne = isOneToOne, Inverse = inverse }
            : new PolymorphicRefType(targets, onDelete, validates) { IsOneToOne = isOneToOne, Inverse = inverse };
    }

    /// <summary>An inverse appears beside the attributes of an expanded record, so it must be a valid attribute name.</summary>
    public static string? ReadInverse(InputNode node) =>
        node.Text() is { } name && SchemaNames.CheckAttribute(node, name) ? name : null;

    private static List<string> ReadTargets(InputNode node, IReadOnlyList<string> objectNames)
    {
        if (node["object"].Exists)
        {
            node["object"].Fault("A ref has either \"object\" or \"objects\", not both.");
        }

        var items = node["objects"].Items();
        if (items.Count == 0 && node["objects"].Json.ValueKind == JsonValueKind.Array)
        {
            node["objects"].Fault("List at least one object.");
        }

        return [.. items.Select(item => item.OneOf("object", objectNames)).OfType<string>().Distinct()];
    }
}
