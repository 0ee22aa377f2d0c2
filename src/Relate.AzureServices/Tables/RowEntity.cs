using System.Text;
using System.Text.Json;
using Azure;
using Azure.Data.Tables;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>A row as an entity: its value is text in Value, Value1, Value2 and so on, legible in Storage Explorer.</summary>
internal static class RowEntity
{
    /// <summary>A string property holds 64 KiB of UTF-16.</summary>
    private const int PropertyLength = 32 * 1024;

    /// <summary>
    /// Azurite holds an entity's JSON to 1 MiB, where escaping can turn one byte into six. The rare value that would pass
    /// that is kept in binary properties instead. The margin is for keys and names.
    /// </summary>
    private const int EscapedBytes = 1000 * 1024;

    private const string Value = "Value";
    private const string Note = "Note";

    /// <summary>Throws on bytes that are not UTF-8, which would otherwise come back changed.</summary>
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>The properties that hold all of a short row, and the start of a long one.</summary>
    public static IReadOnlyList<string> Start { get; } =
        [nameof(TableEntity.PartitionKey), nameof(TableEntity.RowKey), nameof(TableEntity.Timestamp), Value, Note];

    /// <summary>True if the first property is full, or one character short because a surrogate pair was kept whole.</summary>
    public static bool MayContinue(TableEntity start) =>
        start[Value] is string { Length: >= PropertyLength - 1 } or byte[] { Length: PropertyLength };

    public static TableTransactionAction ToAction(string partition, RowWrite write)
    {
        var entity = new TableEntity(partition, write.Key);
        if (write.Value is { } value)
        {
            foreach (var (index, part) in (FitsAsText(value) ? TextParts(value) : value.Chunk(PropertyLength)).Index())
            {
                entity[ValueProperty(index)] = part;
            }
        }

        return write.Kind switch
        {
            RowWriteKind.Insert => new(TableTransactionActionType.Add, entity),

            // Azurite walks the whole partition once for an insert or an update, and twice for an upsert.
            RowWriteKind.Put when write.IsLikelyNew is true => new(TableTransactionActionType.Add, entity),
            RowWriteKind.Put when write.IsLikelyNew is false => new(TableTransactionActionType.UpdateReplace, entity, ETag.All),
            RowWriteKind.Put => new(TableTransactionActionType.UpsertReplace, entity),
            RowWriteKind.Replace => new(TableTransactionActionType.UpdateReplace, entity, new ETag(write.ETag!)),
            _ => new(TableTransactionActionType.Delete, entity, write.ETag is null ? ETag.All : new ETag(write.ETag)),
        };
    }

    public static TableEntity WithNote(string partition, string key, string note) => new(partition, key) { [Note] = note };

    public static Row ToRow(TableEntity entity)
    {
        var parts = new List<byte[]>(1);
        while (entity.TryGetValue(ValueProperty(parts.Count), out var part))
        {
            parts.Add(part as byte[] ?? Utf8.GetBytes((string)part));
        }

        return new Row(entity.RowKey, parts is [var only] ? only : Join(parts), entity.ETag.ToString(), entity.GetString(Note));
    }

    private static bool FitsAsText(byte[] value) =>
        value.Length * 6 <= EscapedBytes || JsonEncodedText.Encode(value).EncodedUtf8Bytes.Length <= EscapedBytes;

    private static IEnumerable<object> TextParts(byte[] value)
    {
        var text = Utf8.GetString(value);
        var start = 0;
        do
        {
            var end = Math.Min(start + PropertyLength, text.Length);
            if (end < text.Length && char.IsLowSurrogate(text[end]))
            {
                end--;
            }

            yield return text[start..end];
            start = end;
        }
        while (start < text.Length);
    }

    private static byte[] Join(List<byte[]> parts)
    {
        var whole = new List<byte>(parts.Sum(part => part.Length));
        parts.ForEach(whole.AddRange);
        return [.. whole];
    }

    private static string ValueProperty(int index) => index == 0 ? Value : $"{Value}{index}";
}
