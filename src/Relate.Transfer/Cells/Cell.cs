using System.Text.Json;

namespace Relate.Transfer;

internal enum CellKind
{
    Empty,

    /// <summary>Text that its format gives no type, so that its column's attribute decides what it spells.</summary>
    Text,

    /// <summary>A number that its format stores as one, spelled as in JSON.</summary>
    Number,

    /// <summary>A number, boolean, string, array or object of a JSON file.</summary>
    Json,

    /// <summary>A cell of a spreadsheet that has no value to give. Its text says why.</summary>
    Error,
}

/// <summary>One value of a row, as the file has it.</summary>
internal readonly record struct Cell(CellKind Kind, string Text, JsonElement Json = default)
{
    public static Cell Empty { get; } = new(CellKind.Empty, "");

    /// <summary>A number as its format displays it, such as 00123 for 123. A text attribute gets this spelling.</summary>
    public string? Shown { get; init; }

    /// <summary>For an error cell, further advice to add to the message.</summary>
    public string? Remedy { get; init; }

    /// <summary>True for an unquoted cell such as NULL, which may mean a missing value. See <see cref="NullMarks"/>.</summary>
    public bool MayBeNull { get; init; }

    public bool IsEmpty => Kind == CellKind.Empty;

    /// <summary>True for text, which may be in a local notation such as 1.234,5. False for a typed number.</summary>
    public bool IsSpelled => Kind == CellKind.Text || Json.ValueKind == JsonValueKind.String;

    public static Cell Of(string text) => text.Length == 0 ? Empty : new(CellKind.Text, text);

    public static Cell OfError(string name) => new(CellKind.Error, $"the error {Quote.Shorten(name)}");

    public static Cell Of(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null => Empty,
        JsonValueKind.String => new(CellKind.Json, json.GetString()!, json),
        _ => new(CellKind.Json, json.GetRawText(), json),
    };
}
