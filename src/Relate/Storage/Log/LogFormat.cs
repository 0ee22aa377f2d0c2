using System.Text.Json;

namespace Relate.Storage;

/// <summary>The start of a log row. <paramref name="Parts"/> counts the rows that hold its entry: 0 if it does itself.</summary>
internal readonly record struct LogHeader(string Id, DateTimeOffset At, int Parts);

/// <summary>The JSON of a log entry. Each value is written once, since index rows repeat their record.</summary>
internal static class LogFormat
{
    private const int NoValue = -1;

    public static byte[] Write(LogEntry entry)
    {
        var values = new OrderedDictionary<byte[], int>(ReferenceEqualityComparer.Instance);
        var outline = JsonText.Write(writer =>
        {
            WriteStart(writer, entry.Id, entry.At);
            writer.WriteStartArray("transactions");
            foreach (var transaction in entry.Transactions)
            {
                WriteTransaction(writer, transaction, values);
            }

            writer.WriteEndArray();
            writer.WriteStartArray("values");
            writer.WriteEndArray();
            writer.WriteEndObject();
        });
        return JsonText.FillLastArray(outline, values.Keys);
    }

    public static byte[] Write(LogHeader header) => JsonText.Write(header, static (writer, header) =>
    {
        WriteStart(writer, header.Id, header.At);
        writer.WriteNumber("parts", header.Parts);
        writer.WriteEndObject();
    });

    /// <summary>Reads the first three properties, whose order is part of the format.</summary>
    public static LogHeader ReadHeader(byte[] json)
    {
        var reader = JsonText.Reader(json);
        reader.Read();
        MoveToNextValue(ref reader);
        var id = reader.GetString()!;
        MoveToNextValue(ref reader);
        var at = DateTimeOffset.FromUnixTimeMilliseconds(reader.GetInt64());
        MoveToNextValue(ref reader);
        return new LogHeader(id, at, reader.TokenType == JsonTokenType.Number ? reader.GetInt32() : 0);
    }

    /// <remarks>The values are cut out unparsed, since a document of the whole entry would take as much memory again.</remarks>
    public static LogEntry ReadEntry(byte[] json)
    {
        var (transactions, values) = (default(JsonElement), new List<byte[]>());
        var reader = JsonText.Reader(json);
        for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            if (reader.ValueTextEquals("transactions"u8))
            {
                transactions = JsonElement.ParseValue(ref reader);
            }
            else if (reader.ValueTextEquals("values"u8))
            {
                for (reader.Read(); reader.Read() && reader.TokenType != JsonTokenType.EndArray;)
                {
                    var start = (int)reader.TokenStartIndex;
                    reader.Skip();
                    values.Add(json[start..(int)reader.BytesConsumed]);
                }
            }
            else
            {
                reader.Skip();
            }
        }

        var header = ReadHeader(json);
        return new LogEntry(
            header.Id, header.At, [.. transactions.EnumerateArray().Select(item => ReadTransaction(item, values))]);
    }

    private static void WriteStart(Utf8JsonWriter writer, string id, DateTimeOffset at)
    {
        writer.WriteStartObject();
        writer.WriteString("id", id);
        writer.WriteNumber("at", at.ToUnixTimeMilliseconds());
    }

    private static void WriteTransaction(
        Utf8JsonWriter writer, LoggedTransaction transaction, OrderedDictionary<byte[], int> values)
    {
        writer.WriteStartObject();
        WriteMap(writer, "tags", transaction.Tags, static (json, tag) => json.WriteStringValue(tag));
        WriteMap(writer, "recounts", transaction.Recounts, static (json, count) => json.WriteNumberValue(count));
        writer.WriteStartArray("rows");
        foreach (var change in transaction.Changes)
        {
            writer.WriteStartArray();
            writer.WriteStringValue(change.Key);
            writer.WriteNumberValue(NumberOf(change.Before));
            writer.WriteNumberValue(NumberOf(change.After));
            writer.WriteEndArray();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();

        int NumberOf(byte[]? value) =>
            value is null ? NoValue : values.TryAdd(value, values.Count) ? values.Count - 1 : values[value];
    }

    private static void WriteMap<T>(
        Utf8JsonWriter writer, string name, IReadOnlyDictionary<string, T> map, Action<Utf8JsonWriter, T> writeValue)
    {
        if (map.Count == 0)
        {
            return;
        }

        writer.WriteStartObject(name);
        foreach (var (key, value) in map)
        {
            writer.WritePropertyName(key);
            writeValue(writer, value);
        }

        writer.WriteEndObject();
    }

    private static LoggedTransaction ReadTransaction(JsonElement transaction, List<byte[]> values)
    {
        var changes = transaction.GetProperty("rows").EnumerateArray()
            .Select(row => new RowChange(row[0].GetString()!, ValueAt(row[1]), ValueAt(row[2])));
        return new LoggedTransaction(
            [.. changes],
            transaction.TryGetProperty("tags", out var tags)
                ? tags.EnumerateObject().ToDictionary(tag => tag.Name, tag => tag.Value.GetString()!)
                : LoggedTransaction.NoTags,
            transaction.TryGetProperty("recounts", out var recounts)
                ? recounts.EnumerateObject().ToDictionary(count => count.Name, count => count.Value.GetInt64())
                : LoggedTransaction.NoRecounts);

        byte[]? ValueAt(JsonElement number) => number.GetInt32() == NoValue ? null : values[number.GetInt32()];
    }

    private static void MoveToNextValue(ref Utf8JsonReader reader)
    {
        reader.Read();
        reader.Read();
    }
}
