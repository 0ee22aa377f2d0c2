using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// A position as text for a URL: <c>[query, id, values...]</c> in base64url. It holds values rather than a row key, so it
/// stays good when an index is built between two pages. It is not signed, because a forged one only moves within the query.
/// </summary>
internal static class Cursor
{
    private const string Parameter = "cursor";

    /// <summary>Longer text is carried as its start and a hash, to keep the URL short.</summary>
    private const int LongestText = 256;

    private const string HighestCodePoint = "\U0010FFFF";

    public static string Write(TableView table, Query query, Position position) =>
        Base64Url.EncodeToString(JsonText.Write(writer =>
        {
            writer.WriteStartArray();
            writer.WriteStringValue(NameOf(table, query));
            writer.WriteStringValue(position.Id);
            Array.ForEach(position.Values, value => Write(writer, value));
            writer.WriteEndArray();
        }));

    /// <returns>Null if the query starts at the beginning.</returns>
    public static async ValueTask<Position?> ReadAsync(TableView table, Query query)
    {
        if (string.IsNullOrEmpty(query.Cursor))
        {
            return null;
        }

        var items = Parse(query.Cursor, table.Limits);
        if (items[0].GetString() != NameOf(table, query) || items.Count != query.Order.Columns.Count + 2)
        {
            throw new RecordValidationException(
                Parameter, "This cursor belongs to another query. Keep the filters and order the same, or start again.");
        }

        var id = items[1].GetString()!;
        var values = new Value[query.Order.Columns.Count];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = await ReadAsync(table, query, id, index, items[index + 2]).ConfigureAwait(false);
        }

        return new Position(values, id);
    }

    private static string NameOf(TableView table, Query query) =>
        Hash($"{table.WorkspaceName}\n{query.Schema}\n{query.Order}\n{query.Filter}\n{query.SieveName}"
            + string.Join(' ', query.Search));

    private static string Hash(string text) =>
        Base64Url.EncodeToString(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 9));

    private static void Write(Utf8JsonWriter writer, Value value)
    {
        if (value is not { Kind: ValueKind.Text, Text.Length: > LongestText })
        {
            value.WriteTo(writer);
            return;
        }

        writer.WriteStartArray();
        writer.WriteStringValue(
            value.Text.AsSpan(0, char.IsHighSurrogate(value.Text[LongestText - 1]) ? LongestText - 1 : LongestText));
        writer.WriteStringValue(Hash(value.Text));
        writer.WriteEndArray();
    }

    private static List<JsonElement> Parse(string cursor, RelateLimits limits)
    {
        try
        {
            var json = JsonInput.Parse(Base64Url.DecodeFromChars(cursor), "The cursor", Parameter, limits);
            return ItemsOf(json) is [{ ValueKind: JsonValueKind.String }, { ValueKind: JsonValueKind.String } id, ..] items
                && RecordIds.FitsKey(id.GetString()!)
                ? items
                : throw NotOurs();
        }
        catch (Exception error) when (error is FormatException or RelateException)
        {
            throw NotOurs();
        }
    }

    private static async ValueTask<Value> ReadAsync(TableView table, Query query, string id, int index, JsonElement json)
    {
        var column = query.Order.Columns[index];
        if (column.Field.Type.Kind != ValueKind.Text
            || ItemsOf(json) is not [{ ValueKind: JsonValueKind.String } start, { ValueKind: JsonValueKind.String } hash])
        {
            return json.IsMissing() ? Value.Missing : column.Field.Type.TryParse(json, out var value) ? value : throw NotOurs();
        }

        var record = await table.FindInFamilyAsync(query.Schema, id).ConfigureAwait(false);
        if (record is not null
            && (query.Members is not null || record.ObjectName == query.Schema.Name)
            && query.Reach.Matches(record)
            && (await query.PositionOfAsync(record).ConfigureAwait(false)).Values[index] is { Kind: ValueKind.Text } whole
            && hash.ValueEquals(Hash(whole.Text)))
        {
            return whole;
        }

        // The cursor has only the start of a long text, and the record with the rest has changed. Resume at the first text that
        // starts the same way: a record may then come twice, but none is skipped.
        return column.Descending ? start.GetString() + HighestCodePoint : start.GetString();
    }

    private static List<JsonElement> ItemsOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [];

    private static RecordValidationException NotOurs() =>
        new(Parameter, "This is not a cursor. Send the nextCursor of the page before, or an empty one for the first page.");
}
