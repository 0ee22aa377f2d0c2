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

    private AttributeType Item => attribute.Type.Item;

    private bool IsNeeded => attribute.IsRequired || attribute.Rules?.Summary.IsRequired is true;

    private bool IsFilledIn => attribute == schema.OwnedBy || attribute.Rules?.HasDefault is true;

    private string? Default => attribute.Rules switch
    {
        { DefaultsToCaller: true } => Literal(UserType.CallerId),
        { Default.IsMissing: false } rules when attribute.IsMany =>
            $"[{string.Join(", ", attribute.Type.ItemsOf(rules.Default).Select(Constant))}]",
        { Default: { IsMissing: false, Kind: not ValueKind.Json } value } => Constant(value),
        _ => null,
    };

    private static string Constant(Value value) =>
        value.Kind is ValueKind.Text or ValueKind.Date ? Literal($"{value}") : $"{value}";

    private IEnumerable<string> DefinitionParts()
    {
        var onDelete = ReferenceType.OnDeleteNames.FirstOrDefault(pair => pair.Value == attribute.Reference?.OnDelete).Key;
        foreach (var property in Properties(
            ("type", Item.Name),
            ("object", (Item as RefType)?.Target),
            ("onDelete", onDelete),
            ("inverse", attribute.Reference?.Inverse),
            ("compare", Item is FoldedTextType ? FoldedTextType.Folded : null)))
        {
            yield return property;
        }

        if (Item.Choices is { } choices)
        {
            yield return $"options: {List(choices)}";
        }

        if (Item is PolymorphicRefType reference)
        {
            yield return $"objects: {List(reference.Targets)}";
        }

        foreach (var flag in Flags(
            ("many", attribute.IsMany),
            ("oneToOne", attribute.Reference?.IsOneToOne is true),
            ("required", attribute.IsRequired),
            ("writeOnly", attribute.Policy == FieldPolicy.WriteOnly)))
        {
            yield return flag;
        }

        if (Item is SequenceType sequence)
        {
            yield return $"sequence: {(sequence.Per is { } per ? $"{{ per: {Literal(per)} }}" : "true")}";
        }

        // The client's replica shows the default until the server answers. Browsers get this module, so hidden defaults are left
        // out.
        if (IsReturned && Default is { } value)
        {
            yield return $"default: {value}";
        }
    }

    private string TypeOf(bool isInput)
    {
        var item = ItemTypeOf(isInput);
        return attribute.IsMany ? $"{(isInput ? "readonly " : "")}{(Item.Choices is null ? item : $"({item})")}[]" : item;
    }

    private string ItemTypeOf(bool isInput) => Item switch
    {
        DayType => isInput ? "string" : "relate.IsoDay",
        FileType => isInput ? "relate.FileInput" : "relate.StoredFile",
        { Choices: { } choices } => Union(choices),
        { Kind: ValueKind.Text } => "string",
        { Kind: ValueKind.Boolean } => "boolean",
        { Kind: ValueKind.Number } => isInput ? "relate.NumberInput" : "relate.Numeric",
        { Kind: ValueKind.Date } => isInput ? "relate.DateInput" : "relate.IsoDate",
        _ => "relate.Json",
    };
}
