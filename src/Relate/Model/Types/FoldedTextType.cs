using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// Text with <c>"compare": "folded"</c>. It is kept as sent, but is equal, ordered and unique whatever its letter case, accents
/// and normal form. Index keys hold the folded text, so <see cref="TextFolding"/> is a part of the stored format.
/// </summary>
internal sealed class FoldedTextType : TextType
{
    public const string Key = "compare";
    public const string Folded = "folded";

    private FoldedTextType()
    {
    }

    public static new FoldedTextType Instance { get; } = new();

    public override string Comparison => Folded;

    public override bool KeepsSpelling => true;

    public static bool IsChosenIn(InputNode definition) => definition[Key].OneOf("comparison", ["exact", Folded]) == Folded;

    /// <summary>Text of only accents stays as it is. Folded, it would be empty text, which unique keys leave out.</summary>
    public override Value Comparable(Value value) =>
        value.Kind == ValueKind.Text && TextFolding.Fold(value.Text) is { Length: > 0 } folded ? folded : value;

    public override void WriteOptions(Utf8JsonWriter writer) => writer.WriteString(Key, Folded);
}
