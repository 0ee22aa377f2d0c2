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

    public override bool IsSearched => this == Instance;

    public override bool KeepsSpaces => this == Instance;

    public override string Comparison => "text";

    public sealed override bool TryParse(JsonElement json, out Value value)
    {
        value = json.ValueKind == JsonValueKind.String ? json.GetString() : Value.Missing;
        return !value.IsMissing;
    }

    public sealed override bool TryParse(string text, out Value value)
    {
        value = text;
        return true;
    }

    public override bool Includes(AttributeType other) => this == Instance ? other is TextType : base.Includes(other);
}
