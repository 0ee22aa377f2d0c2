using System.Text.Json;

namespace Relate.Schema;

/// <summary>The id of a record of another object, or of the same one.</summary>
internal sealed class RefType(string target, OnDelete onDelete, bool validates) : TextType
{
    public const string TypeName = "ref";

    /// <summary>How relate.json spells each <see cref="Relate.OnDelete"/>.</summary>
    public static IReadOnlyDictionary<string, OnDelete> OnDeleteNames { get; } = new OrderedDictionary<string, OnDelete>
    {
        ["restrict"] = OnDelete.Restrict,
        ["cascade"] = OnDelete.Cascade,
        ["set_null"] = OnDelete.SetNull,
        ["none"] = OnDelete.None,
    };

    public string Target => target;

    public OnDelete OnDelete => onDelete;

    /// <summary>Whether a write checks that the target exists.</summary>
    public bool Validates => validates;

    /// <summary>Whether every stored value names a record that exists.</summary>
    public bool IsEnforced => validates && onDelete != OnDelete.None;

    public override string Name => TypeName;

    public override string Expected => $"the id of a {target}";

    public override bool Includes(AttributeType other) =>
        other is RefType reference && reference.Target == target && (reference.Validates || !validates);

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        writer.WriteString("object", target);
        writer.WriteString("onDelete", OnDeleteNames.First(pair => pair.Value == onDelete).Key);
        writer.WriteBoolean("validate", validates);
    }
}
