using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>What a value looks like, whatever its attribute's type: rules take "12" for a number and "yes" for true.</summary>
internal static partial class LooseValues
{
    private static readonly string[] DateFormats =
        ["M/d/yyyy", "M/d/yyyy H:mm", "M/d/yyyy H:mm:ss", "MMM d, yyyy", "MMMM d, yyyy", "d MMM yyyy", "d MMMM yyyy", "R"];

    /// <summary>JSON text, numbers and booleans as plain values, so that only arrays and objects are left as JSON.</summary>
    public static Value Unwrapped(this Value value)
    {
        if (value.Kind != ValueKind.Json || value.Text[0] is '[' or '{')
        {
            return value;
        }

        var json = value.ToElement();
        return TextType.Instance.TryParse(json, out var plain)
            || BooleanType.Instance.TryParse(json, out plain)
            || NumberType.Instance.TryParse(json, out plain)
            ? plain
            : value;
    }

    public static bool IsArray(this Value value) => value is { Kind: ValueKind.Json, Text: ['[', ..] };

    public static bool IsObject(this Value value) => value is { Kind: ValueKind.Json, Text: ['{', ..] };

    public static bool IsEmpty(this Value value) =>
        value is { IsBlank: true } or { Kind: ValueKind.Json, Text: "[]" or "{}" };

    /// <summary>A number, or the one that text begins with.</summary>
    public static ExactNumber? AsNumber(this Value value) => value.Kind switch
    {
        ValueKind.Number => value.Number,
        ValueKind.Text when ExactNumber.TryParse(LeadingNumber().Match(value.Text.TrimStart()).ValueSpan, out var number) =>
            number,
        _ => null,
    };

    /// <summary>A date, milliseconds since 1970, or text in ISO 8601 or an American spelling.</summary>
    public static DateTimeOffset? AsDate(this Value value) => value.Kind switch
    {
        ValueKind.Date => value.Date,
        ValueKind.Number when value.Number.TryGetInt64(out var count) && Instants.TryFromMilliseconds(count, out var date) =>
            date,
        ValueKind.Text when Instants.TryParse(value.Text, out var date) || DateTimeOffset.TryParseExact(
            value.Text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out date) => date,
        _ => null,
    };

    public static bool? AsYesOrNo(this Value value) => value.ToString().ToLowerInvariant() switch
    {
        "true" or "t" or "yes" or "y" or "1" => true,
        "false" or "f" or "no" or "n" or "0" => false,
        _ => null,
    };

    /// <summary>A number itself, the code points of text, or the entries of an array or object.</summary>
    public static ExactNumber? Size(this Value value) => value.Kind switch
    {
        ValueKind.Number => value.Number,
        ValueKind.Text => new ExactNumber(value.Text.EnumerateRunes().Count()),
        _ when value.IsArray() => new ExactNumber(value.ToElement().GetArrayLength()),
        _ when value.IsObject() => new ExactNumber(value.ToElement().GetPropertyCount()),
        _ => null,
    };

    /// <summary>Whether this is the value that a rule's argument spells, compared as <paramref name="type"/> compares.</summary>
    public static bool IsSpelt(this Value value, string text, AttributeType type) => value.Kind switch
    {
        ValueKind.Missing => text == "null",
        ValueKind.Text => type.Comparable(value) == type.Comparable(text),
        ValueKind.Number => ExactNumber.TryParse(text, out var number) && number == value.Number,
        ValueKind.Boolean => AsYesOrNo(text) == value.Boolean,
        ValueKind.Date => AsDate(text) == value.Date,
        _ => value.Text == text,
    };

    /// <summary>The value in the form that <paramref name="type"/> stores, or missing if it has no such form.</summary>
    public static Value As(this Value value, AttributeType type) => type.Kind switch
    {
        _ when value.IsMissing || value.Kind == type.Kind => value,
        ValueKind.Json => Value.OfJson(JsonText.Write(value.WriteTo)),
        _ => type.TryParse(value.ToString(), out var parsed) ? parsed : Value.Missing,
    };

    /// <summary>Undefined for the missing value.</summary>
    public static JsonElement ToJson(this Value value) =>
        value.IsMissing ? default : JsonText.Parse(JsonText.Write(value.WriteTo));

    [GeneratedRegex(@"\A[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")]
    private static partial Regex LeadingNumber();
}
