using System.Text;
using System.Text.Json;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

internal enum IndexState
{
    /// <summary>Writes keep it right for the records that they touch, but no query uses it.</summary>
    Building,

    Ready,
}

/// <summary>An index of one object in one workspace: where its rows are, and which row a record gets.</summary>
internal sealed class StoredIndex(string objectName, string id, IndexDefinition definition, IndexState state)
{
    /// <summary>A record up to this size is copied into its index rows, so that a page of them is one range read.</summary>
    public const int LargestCopy = 2 * 1024;

    /// <summary>An array longer than this gets rows that point to its record, or each update would rewrite many copies.</summary>
    private const int MostCopies = 8;

    /// <summary>What is left of a key for the columns, after the object, the index's id, the date and the record's id.</summary>
    private const int RoomForColumns = 264;
    private const int LongestPart = 160;

    /// <summary>A unique key has no date or id, and each part must be able to hold a hash.</summary>
    private const int LongestIdentity = 108;

    private static readonly string BlankPart = $"{RowKeys.Separator}{KeyEncoding.Spell("")}{RowKeys.Separator}";

    private readonly int partLength = Math.Min(LongestPart, (RoomForColumns / definition.Columns.Count) - 1);

    /// <summary>Never reused within a workspace, so the rows of a dropped index cannot be taken for a new one's.</summary>
    public string Id => id;

    public IndexDefinition Definition => definition;

    public IndexState State => state;

    public string Prefix { get; } = RowKeys.Index(objectName, id);

    public bool IsReady => State == IndexState.Ready;

    public bool IsUnique => Definition.Kind.IsUnique;

    /// <summary>The declared columns and, unless it is among them, the creation date that breaks ties.</summary>
    public IReadOnlyList<IndexColumn> Columns { get; } =
        definition.Kind.IsUnique || definition.Columns.Any(column => column.Field == Field.CreatedAt)
            ? definition.Columns
            : [.. definition.Columns, new IndexColumn(Field.CreatedAt, Descending: true)];

    /// <summary>The id ends the key, and runs the same way as the last column.</summary>
    public bool IdDescends => Columns[^1].Descending;

    /// <summary>
    /// The id as a JSON string. A unique row holds this, and so does the index row of a record too large to copy.
    /// </summary>
    public static byte[] PointerTo(string id) => JsonText.Write(id, static (writer, text) => writer.WriteStringValue(text));

    public static bool IsPointer(byte[] row) => row[0] == '"';

    /// <returns>The id, or null if the row holds a copy of its record.</returns>
    public static string? TargetOf(byte[] row) => IsPointer(row) ? JsonElement.Parse(row).GetString() : null;

    /// <summary>The keys of the record's rows in this index. Each of those rows holds <see cref="RowOf"/>.</summary>
    public string[] KeysOf(StoredRecord record)
    {
        var entries = Definition.ManyColumn < 0 ? Definition.Kind.EntriesOf(ValuesOf(record)) : EntriesOfEachItem(record);
        var keys = new string[entries.Length];
        for (var index = 0; index < keys.Length; index++)
        {
            keys[index] = IsUnique ? UniqueKey(entries[index]) : KeyOf(entries[index], record.Id);
        }

        // Two long texts of one array may be cut to the same key.
        return keys.Length > 1 ? [.. keys.Distinct()] : keys;
    }

    /// <summary>
    /// Version 0.1 writes a unique row for empty text too, so a store may hold one. Nothing reads it, and it is deleted when the
    /// record's value changes. This is the key that such a row of the record would have, or null if there can be none.
    /// </summary>
    public string? BlankKeyOf(StoredRecord? record) =>
        IsUnique && record is not null && ValuesOf(record) is var values
        && values.Contains("") && !values.Contains(Value.Missing)
            ? UniqueKey(values)
            : null;

    /// <summary>Whether a row of this index is one that <see cref="BlankKeyOf"/> describes.</summary>
    public bool IsBlankKey(string key) => IsUnique && key.Contains(BlankPart, StringComparison.Ordinal);

    public byte[] RowOf(StoredRecord record) =>
        IsUnique || record.Json.Length > LargestCopy
        || (Definition.ManyColumn >= 0 && record.ItemsOf(Columns[Definition.ManyColumn].Field).Count > MostCopies)
            ? PointerTo(record.Id)
            : record.Json;

    public string UniqueKey(ReadOnlySpan<Value> values)
    {
        var key = new StringBuilder(Prefix);
        foreach (var value in values)
        {
            KeyEncoding.AppendIdentity(key, value, LongestIdentity);
        }

        return key.ToString();
    }

    /// <summary>The key of the record with these values in every column.</summary>
    public string KeyOf(ReadOnlySpan<Value> values, string id)
    {
        var key = Start(values, out _);
        KeyEncoding.AppendId(key, id, IdDescends);
        return key.ToString();
    }

    /// <summary>
    /// The start of the keys of all records that have these values in the first columns. <paramref name="isExact"/> is false if a
    /// long text was cut, so that the keys of other records may start the same.
    /// </summary>
    public string PrefixOf(ReadOnlySpan<Value> values, out bool isExact) => Start(values, out isExact).ToString();

    /// <summary>False for text so long that it is cut in this index's keys, where other texts may then look the same.</summary>
    public bool IsExact(Value value) => value.Kind != ValueKind.Text || KeyEncoding.Spell(value, partLength).Length < partLength;

    private Value[][] EntriesOfEachItem(StoredRecord record)
    {
        var (values, many) = (ValuesOf(record), Definition.ManyColumn);
        return
        [
            .. record.Comparables(Columns[many].Field)
                .SelectMany(item => Definition.Kind.EntriesOf([.. values[..many], item, .. values[(many + 1)..]])),
        ];
    }

    private Value[] ValuesOf(StoredRecord record)
    {
        var values = new Value[Columns.Count];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = record.Comparable(Columns[index].Field);
        }

        return values;
    }

    private StringBuilder Start(ReadOnlySpan<Value> values, out bool isExact)
    {
        var key = new StringBuilder(Prefix, 128);
        isExact = true;
        for (var index = 0; index < values.Length; index++)
        {
            isExact &= KeyEncoding.AppendPart(key, values[index], Columns[index].Descending, partLength);
        }

        return key;
    }
}
