using Relate.Model;
using static Relate.Cli.TypeScriptText;

namespace Relate.Cli;

/// <summary>How TypeScript spells one attribute.</summary>
internal sealed class TypeScriptAttribute(ObjectSchema schema, Field attribute)
{
    public bool IsReturned => attribute.Policy is FieldPolicy.None or FieldPolicy.ReadOnly;

    public bool IsAccepted => attribute.Policy is FieldPolicy.None or FieldPolicy.WriteOnly;

    /// <summary>The property in a record. A "required" rule leaves it optional, since older records may lack the value.</summary>
    public string InRecord => $"{Name}{(attribute.IsRequired ? "" : "?")}: {TypeOf(isInput: false)}";

    public string InInput =>
        $"{Name}{(IsNeeded && !IsFilledIn ? "" : "?")}: {TypeOf(isInput: true)}{(IsNeeded ? "" : " | null")}";

    public string Definition => $"{Name}: {{ {string.Join(", ", DefinitionParts())} }}";

    private string Name => Key(attribute.Name);

    private bool IsNeeded => attribute.IsRequired || attribute.Rules?.Summary.IsRequired is true;

    private bool IsFilledIn => attribute == schema.OwnedBy || attribute.Rules?.HasDefault is true;

    private IEnumerable<string> DefinitionParts()
    {
        var onDelete = ReferenceType.OnDeleteNames.FirstOrDefault(pair => pair.Value == attribute.Reference?.OnDelete).Key;
        foreach (var property in Properties(
            ("type", attribute.Type.Name), ("object", attribute.Ref?.Target), ("onDelete", onDelete)))
        {
            yield return property;
        }

        if (attribute.Type.Choices is { } choices)
        {
            yield return $"options: {List(choices)}";
        }

        if (attribute.Type is PolymorphicRefType reference)
        {
            yield return $"objects: {List(reference.Targets)}";
        }

        if (attribute.IsRequired)
        {
            yield return "required: true";
        }

        if (attribute.Policy == FieldPolicy.WriteOnly)
        {
            yield return "writeOnly: true";
        }

        // The client's replica shows the default until the server answers. Browsers get this module, so hidden defaults are left
        // out.
        if (IsReturned && attribute.Rules?.Default is { IsMissing: false, Kind: not ValueKind.Json } value)
        {
            yield return $"default: {(value.Kind is ValueKind.Text or ValueKind.Date ? Literal($"{value}") : $"{value}")}";
        }
    }

    private string TypeOf(bool isInput) => attribute.Type switch
    {
        { Choices: { } choices } => Union(choices),
        { Kind: ValueKind.Text } => "string",
        { Kind: ValueKind.Boolean } => "boolean",
        { Kind: ValueKind.Number } => isInput ? "relate.NumberInput" : "relate.Numeric",
        { Kind: ValueKind.Date } => isInput ? "relate.DateInput" : "relate.IsoDate",
        _ => "relate.Json",
    };
}
