using System.Text.Json;
using Relate.Json;
using Relate.Rules;

namespace Relate.Schema;

/// <summary>Reads one entry of <c>attributes</c>: the name of a type, or an object with the type's options.</summary>
internal static class AttributeReader
{
    private static readonly string[] TypeNames = [.. AttributeType.Plain.Keys, SelectType.TypeName, RefType.TypeName];
    private static readonly string[] CommonKeys = ["type", "required", .. RulesReader.Keys];
    private static readonly string[] SelectKeys = ["options"];

    /// <summary>An attribute with faults comes back as text, so that what names it is not faulted as well.</summary>
    public static Field Read(string name, InputNode node, IReadOnlyList<string> objectNames)
    {
        if (node.Json.ValueKind is not (JsonValueKind.String or JsonValueKind.Object))
        {
            node.Fault("This must be the name of a type, or an object with a \"type\".");
            return new Field(name, TextType.Instance);
        }

        var isShort = node.Json.ValueKind == JsonValueKind.String;
        var typeName = (isShort ? node : node["type"].Required()).OneOf("type", TypeNames);
        if (!isShort)
        {
            node.HasOnly([.. CommonKeys, .. AccessReader.PolicyKeys, .. KeysOf(typeName)]);
        }

        var isRequired = node["required"].Boolean() ?? false;
        var type = typeName switch
        {
            null => TextType.Instance,
            SelectType.TypeName => ReadSelect(node["options"].Required()),
            RefType.TypeName => RefReader.Read(node, isRequired, objectNames),
            _ => AttributeType.Plain[typeName],
        };
        return new Field(name, type) { IsRequired = isRequired, Policy = AccessReader.ReadPolicy(node) };
    }

    private static string[] KeysOf(string? typeName) => typeName switch
    {
        null => [.. SelectKeys, .. RefReader.Keys],
        SelectType.TypeName => SelectKeys,
        RefType.TypeName => RefReader.Keys,
        _ => [],
    };

    private static SelectType ReadSelect(InputNode node)
    {
        var items = node.Items();
        if (items.Count == 0 && node.Json.ValueKind == JsonValueKind.Array)
        {
            node.Fault("A select needs at least one option.");
        }

        var options = new List<string>();
        var seen = new HashSet<string>();
        foreach (var item in items)
        {
            if (item.Text() is not { } option)
            {
                continue;
            }

            if (!seen.Add(option))
            {
                item.Fault($"{Quote.Text(option)} is listed twice.");
            }

            options.Add(option);
        }

        return new SelectType(options);
    }
}
