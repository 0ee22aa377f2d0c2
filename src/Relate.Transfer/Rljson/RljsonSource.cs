using System.Runtime.InteropServices;
using System.Text.Json;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Reads one table of an rljson file, once every hash in the file has been checked. Hashes may be left out.</summary>
internal sealed class RljsonSource(TextFile file, RelateLimits limits)
{
    private const int MostProperties = 10_000;

    /// <summary>All but the rows is held in memory.</summary>
    private const int MostPropertyBytes = 2 * 1024 * 1024;

    private readonly OrderedDictionary<string, Dictionary<string, JsonElement>> tables = [];
    private readonly Dictionary<string, JsonElement> root = [];

    /// <summary>Whether the file starts with a table, rather than with a record's attribute.</summary>
    public static bool IsRljson(TextFile file, ObjectSchema schema, RelateLimits limits)
    {
        using var cursor = file.OpenJson(limits);
        var name = cursor.Read() == JsonTokenType.StartObject ? cursor.ReadName() : null;
        if (name == RljsonHash.Key)
        {
            cursor.ReadValue(1);
            name = cursor.ReadName();
        }

        // An export's table is named by the plural, which an attribute may share.
        return name is not null && cursor.Read() == JsonTokenType.StartObject && cursor.ReadName() is ['_', ..] key
            && (schema.FindField(name) is null || (name == schema.Plural && key is TableHash.TypeKey or TableHash.DataKey));
    }

    public static RowSource Open(TextFile file, ObjectSchema schema, string? tableName, RelateLimits limits)
    {
        var source = new RljsonSource(file, limits);
        source.CheckHashes();
        var table = source.Choose(schema, tableName);
        var rows = source.Walk().Where(row => row.Table == table);
        return new RowSource(rows.Select(row => SourceRow.Of(row.Number, RljsonRow.WithoutHashes(row.Json))), FavoursPoint: true);
    }

    private static string? Mismatch(JsonElement stated, string actual) =>
        stated.IsMissing() || (stated.ValueKind == JsonValueKind.String && (stated.ValueEquals("") || stated.ValueEquals(actual)))
            ? null
            : $"its _hash is {Quote.Shorten(stated.GetRawText())}, but its content gives \"{actual}\". "
                + "It was changed after it was hashed.";

    private static RecordValidationException NotRljson() =>
        ImportIssues.Refusal("The file is not rljson, which is one object of tables, each with its rows in an array \"_data\".");

    private string Choose(ObjectSchema schema, string? tableName)
    {
        string[] wanted = tableName is null ? [schema.Plural, schema.Name] : [tableName];
        return wanted.Select(name => tables.Keys.FirstOrDefault(table => LooseName.Of(table) == LooseName.Of(name)))
            .Append(tableName is null && tables.Count == 1 ? tables.Keys.Single() : null)
            .FirstOrDefault(table => table is not null)
            ?? throw new RecordValidationException(
                ImportOption.Sheet.Name,
                $"The file has no table {Quote.Text(wanted[0])}. "
                + $"Choose among {Quote.List(tables.Keys)} with {ImportOption.Sheet.Advice()}.");
    }

    /// <summary>A table's hash covers properties that can follow its rows, so a first walk gathers those.</summary>
    private void CheckHashes()
    {
        _ = Walk().LongCount();

        var issues = new ImportIssues();
        using var rows = Walk().GetEnumerator();
        var hasRow = rows.MoveNext();
        var spelled = root.Select(property => (property.Key, RljsonHash.Spell(property.Value))).ToList();
        foreach (var (name, table) in tables.ToList())
        {
            using var hash = new TableHash([.. table.Select(property => (property.Key, RljsonHash.Spell(property.Value)))]);
            for (; hasRow && rows.Current.Table == name && !issues.IsFull; hasRow = rows.MoveNext())
            {
                string? fault = null;
                hash.Add(RljsonHash.Spell(
                    rows.Current.Json, (json, actual) => fault ??= Mismatch(json.Optional(RljsonHash.Key), actual)));
                if (fault is not null)
                {
                    issues.Add(rows.Current.Number, RljsonHash.Key, $"In table {Quote.Text(name)}, {fault}");
                }
            }

            issues.ThrowIfAny();
            spelled.Add((name, RljsonHash.Spell(Checked($"Table {Quote.Text(name)}", table, hash.Finish()))));
        }

        Checked("The file", root, RljsonHash.Of(spelled));

        static string Checked(string subject, Dictionary<string, JsonElement> holder, string actual) =>
            Mismatch(holder.GetValueOrDefault(RljsonHash.Key), actual) is { } fault
                ? throw ImportIssues.Refusal($"{subject} is damaged: {fault}")
                : actual;
    }

    /// <summary>Gives the rows of every table, and stores the other properties of the file and its tables on the way.</summary>
    private IEnumerable<(string Table, long Number, JsonElement Json)> Walk()
    {
        using var cursor = file.OpenJson(limits);
        if (cursor.Read() != JsonTokenType.StartObject)
        {
            throw NotRljson();
        }

        var seen = new HashSet<(string?, string)>();
        var propertyBytes = 0L;
        while (NextName(cursor, null, seen) is { } name)
        {
            if (cursor.Peek() != JsonTokenType.StartObject)
            {
                root[name] = ReadProperty();
                continue;
            }

            cursor.Read();
            tables.TryAdd(name, []);
            while (NextName(cursor, name, seen) is { } key)
            {
                if (key != TableHash.DataKey)
                {
                    tables[name][key] = ReadProperty();
                    continue;
                }

                foreach (var (number, json) in cursor.Peek() == JsonTokenType.StartArray ? cursor.ReadItems() : throw NotRljson())
                {
                    yield return (name, number, json);
                }
            }

            if (!seen.Contains((name, TableHash.DataKey)))
            {
                throw NotRljson();
            }
        }

        if (tables.Count == 0 || cursor.Peek() != JsonTokenType.None)
        {
            throw NotRljson();
        }

        JsonElement ReadProperty()
        {
            var value = cursor.ReadValue(1);
            return (propertyBytes += JsonMarshal.GetRawUtf8Value(value).Length) <= MostPropertyBytes
                ? value
                : throw ImportIssues.Refusal($"The file has over {MostPropertyBytes} bytes of properties outside its rows.");
        }
    }

    private static string? NextName(JsonCursor cursor, string? table, HashSet<(string?, string)> seen)
    {
        var name = cursor.ReadName();
        return name is null || (seen.Add((table, name)) && seen.Count <= MostProperties) ? name : throw NotRljson();
    }
}
