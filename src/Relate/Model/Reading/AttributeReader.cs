using System.Text.Json;

namespace Relate.Model;

/// <summary>Reads one entry of <c>attributes</c>: the name of a type, or an object with the type's options.</summary>
internal static class AttributeReader
{
    private static readonly string[] CommonKeys = ["type", "required", ManyType.Key, .. RulesReader.Keys];

    /// <summary>An attribute with faults comes back as text, so that what names it is not faulted as well.</summary>
    public static Field Read(string name, InputNode node, IReadOnlyList<string> objectNames)
    {
        if (node.Json.ValueKind is not (JsonValueKind.String or JsonValueKind.Object))
        {
            node.Fault("This must be the name of a type, or an object with a \"type\".");
            return new Field(name, TextType.Instance);
        }

        var isShort = node.Json.ValueKind == JsonValueKind.String;
        var typeName = (isShort ? node : node["type"].Required()).OneOf("type", AttributeType.ByName.Keys);
        var named = typeName is null ? null : AttributeType.ByName[typeName];
        if (!isShort)
        {
            var optionKeys = named?.OptionKeys ?? AttributeType.ByName.Values.SelectMany(type => type.OptionKeys);
            node.HasOnly([.. CommonKeys, .. AccessReader.PolicyKeys, .. optionKeys]);
        }

        var isRequired = node["required"].Boolean() ?? false;
        var type = named is null ? TextType.Instance : ManyType.Read(node, named.WithOptions(node, isRequired, objectNames));
        var policy = AccessReader.ReadPolicy(node);
        return new Field(name, type)
        {
            IsRequired = isRequired,
            Policy = type is SequenceType && policy == FieldPolicy.None ? FieldPolicy.ReadOnly : policy,
        };
    }
}
