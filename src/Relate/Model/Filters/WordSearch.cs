namespace Relate.Model;

/// <summary>Matches a record in which each of some words is part of a text, whatever its letter case and accents.</summary>
internal sealed class WordSearch(List<Field> searched, IReadOnlyList<string> words) : Filter
{
    public const string Parameter = "$search";

    private readonly List<TextFinder> finders = [.. words.Select(word => new TextFinder(word))];

    public override IEnumerable<Field> Fields => searched;

    /// <summary>Splits what a caller typed at white space. No other character means anything but itself.</summary>
    public static IReadOnlyList<string> WordsOf(string? text, RelateLimits limits)
    {
        if (text is null)
        {
            return [];
        }

        string[] found = [.. TextFolding.Fold(text).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).Distinct()];
        return found.Length <= limits.MaxFilterTerms
            ? found
            : throw new LimitExceededException(
                nameof(RelateLimits.MaxFilterTerms), $"The search has more than {limits.MaxFilterTerms} words", Parameter);
    }

    /// <summary>Looks in the object's text, email, url and select attributes, but not in the hidden ones.</summary>
    public static Filter For(IReadOnlyList<string> words, ObjectSchema schema, IReadOnlySet<string> hidden) =>
        words.Count == 0
            ? All
            : new WordSearch([.. schema.Attributes.Where(field => field.Type.IsSearched && !hidden.Contains(field.Name))], words);

    public override bool Matches(StoredRecord record)
    {
        // No word holds white space, so none can match across two texts.
        var texts = searched.SelectMany(record.ItemsOf).Where(value => value.Kind == ValueKind.Text);
        var all = TextFolding.Fold(string.Join(' ', texts));
        return finders.TrueForAll(finder => finder.IsIn(all));
    }

    public override string ToString() => $"search({string.Join(' ', words)})";
}
