using System.Globalization;
using System.Text.Json;

namespace Relate.Scim;

/// <summary>Reads the properties of a request, whose names may come in any letter case.</summary>
internal static class MessageFields
{
    /// <exception cref="ScimException">The message is not an object.</exception>
    public static JsonElement.ObjectEnumerator Properties(this JsonElement message, string subject) =>
        message.ValueKind == JsonValueKind.Object
            ? message.EnumerateObject()
            : throw ScimException.InvalidSyntax($"{subject} must be a JSON object.");

    /// <summary>The property, or an undefined element.</summary>
    public static JsonElement Named(this JsonElement message, string name) => message.Properties($"What holds \"{name}\"")
        .Where(property => property.Name.Is(name))
        .Select(property => property.Value)
        .FirstOrDefault();

    public static string? NamedText(this JsonElement message, string name) => message.Named(name) switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => null,
        { ValueKind: JsonValueKind.String } text => text.GetString(),
        { ValueKind: JsonValueKind.Number } number => number.GetRawText(),
        _ => throw ScimException.InvalidSyntax($"\"{name}\" must be one text or number."),
    };

    /// <summary>Parses an integer. One beyond the range of int becomes the nearest int, since every caller clamps it.</summary>
    public static int? WholeNumber(string name, string? text) =>
        text is null ? null
        : Int128.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? int.CreateSaturating(number)
        : throw ScimException.InvalidValue($"{name} must be a whole number, not {Quote.Text(text)}.");

    public static bool Is(this string? text, string word) => string.Equals(text, word, StringComparison.OrdinalIgnoreCase);
}
