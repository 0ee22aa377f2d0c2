using System.Text.Json;

[assembly: Relate.Register(typeof(Relate.Model.TextType))]

namespace Relate.Model;

/// <summary>Any text, kept as sent. The types that allow only some text derive from it.</summary>
internal class TextType : AttributeType
{
    public static TextType Instance { get; } = new();

    public override string Name => "text";

    public sealed override ValueKind Kind => ValueKind.Text;

    public override string Expected => "text";

    public override bool IsSearched => IsAnyText;

    public override bool KeepsSpaces => IsAnyText;

    public override string Comparison => "text";

    public override IReadOnlyList<string> OptionKeys => IsAnyText ? [FoldedTextType.Key] : [];

    /// <summary>True for the type <c>text</c> itself, however it compares. False for those that allow only some text.</summary>
    public bool IsAnyText => this == Instance || this is FoldedTextType;

    public override AttributeType WithOptions(InputNode definition, bool isRequired, IReadOnlyList<string> objectNames) =>
        IsAnyText && FoldedTextType.IsChosenIn(definition) ? FoldedTextType.Instance : this;

    public sealed override bool TryParse(JsonElement json, out Value value)
    {
        value = Value.Missing;
        return json.ValueKind == JsonValueKind.String && TryParse(json.GetString()!, out value);
    }

    public override bool TryParse(string text, out Value value)
    {
        value = text;
        return true;
    }

    public override bool Includes(AttributeType other) => IsAnyText ? other is TextType : base.Includes(other);
}
