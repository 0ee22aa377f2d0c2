namespace Relate;

/// <summary>Puts input into messages without letting it make them long.</summary>
internal static class Quote
{
    private const int MaxLength = 80;
    private const int MaxItems = 20;

    public static string Text(string text) => $"\"{Shorten(text)}\"";

    public static string Shorten(string text) =>
        text.Length <= MaxLength ? text : $"{text[..(char.IsHighSurrogate(text[MaxLength - 1]) ? MaxLength - 1 : MaxLength)]}...";

    public static string List(IEnumerable<string> items)
    {
        var shown = items.Take(MaxItems + 1).ToList();
        return string.Join(", ", shown.Take(MaxItems).Select(Shorten)) + (shown.Count > MaxItems ? ", ..." : "");
    }

    /// <summary>A sentence that points from a misspelt name to the nearest known one, or else lists them.</summary>
    public static string Suggestion(string name, IEnumerable<string> known)
    {
        var names = known.ToList();
        var nearest = name.Length > MaxLength ? null : names.MinBy(candidate => Distance(name, candidate));
        return nearest is not null && Distance(name, nearest) <= Math.Max(2, name.Length / 2)
            ? $"Did you mean \"{nearest}\"?"
            : names.Count == 0 ? "There are none." : $"Use one of: {List(names)}.";
    }

    /// <summary>Such as: There is no object "dael". Did you mean "deal"?</summary>
    public static string Unknown(string kind, string name, IEnumerable<string> known) =>
        $"There is no {kind} {Text(name)}. {Suggestion(name, known)}";

    /// <summary>The Levenshtein distance, ignoring case.</summary>
    public static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        foreach (var character in left)
        {
            var diagonal = row[0]++;
            for (var column = 1; column <= right.Length; column++)
            {
                var replaced = diagonal + (char.ToUpperInvariant(character) == char.ToUpperInvariant(right[column - 1]) ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
