using Relate.Engine;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// Finds the records that would share a unique key once its text is folded, such as "Émile" and "emile". They are reported
/// before the schema is adopted, because adopting it drops the exact key that has held so far.
/// </summary>
internal static class FoldedKeyFit
{
    private const int PairsShown = 10;

    /// <param name="work">Gives the stored schema and the new one.</param>
    /// <param name="scan">Reads all the records of an object.</param>
    /// <param name="except">The objects whose records a data migration has already checked.</param>
    public static async ValueTask<List<ValidationIssue>> CheckAsync(
        UnitOfWork work, Func<string, IAsyncEnumerable<StoredRecord>> scan, IReadOnlyCollection<string> except)
    {
        var keys =
            from schema in work.Schema.Objects.ExceptBy(except, schema => schema.Name)
            from key in schema.Indexes
            where key.Kind.IsUnique && schema.Parent?.Indexes.Contains(key) is not true
            let folded = key.Columns.Select(column => column.Field).FirstOrDefault(field => BecomesFolded(work, schema, field))
            where folded is not null
            select (schema, key, folded);
        var faults = new List<ValidationIssue>();
        foreach (var (schema, key, folded) in keys)
        {
            var index = new StoredIndex(schema.Name, folded.Name, key, IndexState.Ready);
            var records = schema.Members.ToAsyncEnumerable().SelectMany(member => scan(member.Name));
            if (await CollisionsAsync(index, records).ConfigureAwait(false) is { Count: > 0 } pairs)
            {
                faults.Add(new ValidationIssue(
                    $"objects.{schema}.attributes.{folded}",
                    $"Folded, these records would have the same {string.Join(" and ", key.Columns)}: "
                    + $"{string.Join(", ", pairs.Take(PairsShown))}{(pairs.Count > PairsShown ? ", ..." : ".")} "
                    + "Change or delete one of each pair first, by hand or in a data migration."));
            }
        }

        return faults;
    }

    private static bool BecomesFolded(UnitOfWork work, ObjectSchema schema, Field attribute) =>
        attribute.Type is FoldedTextType
        && schema.Members.Any(member => work.Catalog.Stored.Objects.GetValueOrDefault(member.Name)?.Schema
            .FindAttribute(attribute.Name) is { Type: not FoldedTextType });

    private static async ValueTask<List<string>> CollisionsAsync(StoredIndex index, IAsyncEnumerable<StoredRecord> records)
    {
        var (holders, pairs) = (new Dictionary<string, string>(), new List<string>());
        await foreach (var record in records.ConfigureAwait(false))
        {
            if (Array.Find(index.KeysOf(record), key => !holders.TryAdd(key, record.Id)) is { } taken)
            {
                pairs.Add($"{holders[taken]} and {record.Id}");
            }
        }

        return pairs;
    }
}
