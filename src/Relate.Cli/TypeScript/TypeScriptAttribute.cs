using Relate.Schema;
using Relate.Values;

namespace Relate.Cli;

/// <summary>How TypeScript spells one attribute.</summary>
internal sealed class TypeScriptAttribute(Field attribute)
{
    public string InRecord => $"{Key}{(attribute.IsRequired ? "" : "?")}: {TypeOf(isInput: false)}";

    public string InInput =>
        attribute.IsRequired ? $"{Key}: {TypeOf(isInput: true)}" : $"{Key}?: {TypeOf(isInput: true)} | null";

    public string Definition
    {
        get
        {
            var onDelete = RefType.OnDeleteNames.FirstOrDefault(pair => pair.Value == attribute.Reference?.OnDelete).Key;
            var properties = TypeScriptText.Properties(
                ("type", attribute.Type.Name), ("object", attribute.Ref?.Target), ("onDelete", onDelete)).ToList();
            if (attribute.Type is SelectType select)
            {
                properties.Add($"options: [{string.Join(", ", select.Options.Select(TypeScriptText.Literal))}]");
            }

            if (attribute.Type is PolymorphicRefType reference)
            {
                properties.Add($"objects: [{string.Join(", ", reference.Targets.Select(TypeScriptText.Literal))}]");
            }

            if (attribute.IsRequired)
            {
                properties.Add("required: true");
            }

            return $"{Key}: {{ {string.Join(", ", properties)} }}";
        }
    }

    private string Key => TypeScriptText.Key(attribute.Name);

    private string TypeOf(bool isInput) => attribute.Type switch
    {
        SelectType select => string.Join(" | ", select.Options.Select(TypeScriptText.Literal)),
        { Kind: ValueKind.Text } => "string",
        { Kind: ValueKind.Boolean } => "boolean",
        { Kind: ValueKind.Number } => isInput ? "relate.NumberInput" : "relate.Numeric",
        { Kind: ValueKind.Date } => isInput ? "relate.DateInput" : "relate.IsoDate",
        _ => "relate.Json",
    };
}
