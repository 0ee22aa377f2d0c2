using Relate.Model;

namespace Relate.Transfer;

/// <summary>Matches the columns of a file with the fields of an object.</summary>
internal sealed class ColumnMap
{
    /// <summary>Each record of a JSON file can bring new keys, and none of them may cost memory without end.</summary>
    private const int MostColumns = 2000;

    /// <summary>Below this length, two wrong letters make another word rather than a misspelling.</summary>
    private const int ShortName = 6;

    private readonly Dictionary<string, Field?> renamed = [];
    private readonly ILookup<string, Field> byLooseName;
    private readonly Dictionary<string, Field?> met = [];

    public ColumnMap(ObjectSchema schema, IReadOnlyDictionary<string, string> renames)
    {
        Schema = schema;
        byLooseName = schema.Attributes.Concat(Field.BuiltIn).ToLookup(field => LooseName.Of(field.Name));
        foreach (var (column, attribute) in renames)
        {
            renamed[KeyOf(column)] = attribute.Length == 0 ? null : schema.RequireField(attribute, ImportOption.Column.Name);

            // An error cell's text is "the error #NAME?", so that it does not match the attribute "name". Rename that text too.
            if (ErrorSpelling.IsError(column))
            {
                renamed[KeyOf(Cell.OfError(column).Text)] = renamed[KeyOf(column)];
            }
        }
    }

    public ObjectSchema Schema { get; }

    /// <summary>The ignored columns to report: not those the caller left out, nor an export's dates and revision.</summary>
    public IReadOnlyList<string> Ignored =>
        [.. Unused.Where(column => Match(column) is null || !met.ContainsKey(Field.Revision.Name))];

    private IEnumerable<string> Unused =>
        met.Keys.Where(column => met[column] is null && !renamed.ContainsKey(KeyOf(column)));

    /// <summary>The field that a header cell names, if any.</summary>
    public Field? Match(string column) =>
        renamed.TryGetValue(KeyOf(column), out var field)
            ? field
            : Schema.FindField(column) ?? MatchLoosely(LooseName.Of(column));

    /// <summary>Where a column's cells go. Null for an unknown column, and for the fields that the engine sets.</summary>
    public Field? Target(string column)
    {
        if (!met.TryGetValue(column, out var field))
        {
            field = Match(column) is { } known && (known == Field.Id || !Field.BuiltIn.Contains(known)) ? known : null;
            met[column] = met.Count < MostColumns
                ? field
                : throw ImportIssues.Refusal($"The file has over {MostColumns} columns.");
        }

        return field;
    }

    /// <summary>What the file calls the attribute that an issue of the engine names.</summary>
    public string? ColumnOf(string? attribute) =>
        attribute is null ? null : met.FirstOrDefault(column => column.Value?.Name == attribute).Key ?? attribute;

    /// <summary>Refuses an unknown column that looks like a typo of an attribute, since ignoring it would lose data.</summary>
    public void CheckUnknown(ImportIssues issues)
    {
        var unfilled = Schema.Attributes.Where(field => !met.ContainsValue(field)).ToList();
        foreach (var column in Unused.Where(column => Match(column) is null))
        {
            if (unfilled.Find(field => IsNear(LooseName.Of(column), LooseName.Of(field.Name))) is { } meant)
            {
                var rename = ImportOption.Column.Advice($"{Quote.Shorten(column)}:{meant.Name}");
                issues.AddColumn(
                    column,
                    $"{Schema.Name} has no such attribute. If it is \"{meant.Name}\", rename it or set {rename}; "
                    + "with nothing after the colon, the column is left out.");
            }
        }
    }

    private static string KeyOf(string column) => LooseName.Narrow(column).ToUpperInvariant();

    private static bool IsNear(string column, string attribute) =>
        column.Length > 2
        && Math.Abs(column.Length - attribute.Length) <= 2
        && Quote.Distance(column, attribute) <= (attribute.Length < ShortName ? 1 : 2);

    /// <summary>Ignores case and punctuation. A column such as company_id also matches the ref "company".</summary>
    private Field? MatchLoosely(string name) => byLooseName[name].ToList() switch
    {
        [var only] => only,
        [] when name.EndsWith("id", StringComparison.Ordinal) =>
            byLooseName[name[..^2]].FirstOrDefault(field => field.Ref is not null),
        _ => null,
    };
}
