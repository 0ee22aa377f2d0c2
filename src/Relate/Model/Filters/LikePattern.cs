using System.Text;

namespace Relate.Model;

/// <summary>
/// A <c>like</c> pattern: <c>%</c> is any text, <c>_</c> one code point, and a backslash makes either, or itself, literal.
/// Each piece between percent signs is matched at its first place, so the text is gone through once, whatever the pattern.
/// </summary>
internal sealed class LikePattern
{
    /// <summary>A piece with <c>_</c> costs a step for each 64 of its characters, at each place in the text.</summary>
    public const int MaxLength = 1000;

    /// <summary>
    /// The pattern split at each <c>%</c>, and each piece at each <c>_</c>: <c>a_b%c</c> gives (a, b) and (c).
    /// </summary>
    private readonly List<List<string>> pieces = [[]];

    /// <summary>One for each piece but the first and the last, which are tied to the ends of the text.</summary>
    private readonly Finder[] finders;

    private readonly Func<string, string> fold;

    public LikePattern(string text, bool ignoresAccents = false)
    {
        Text = text;
        fold = ignoresAccents ? TextFolding.Fold : LetterCase.Fold;
        var run = new StringBuilder();
        for (var index = 0; index < text.Length; index++)
        {
            if (text[index] is '%' or '_')
            {
                EndRun(run);
                if (text[index] == '%')
                {
                    pieces.Add([]);
                }
            }
            else
            {
                var isEscape = text[index] == '\\' && index + 1 < text.Length && text[index + 1] is '%' or '_' or '\\';
                run.Append(text[isEscape ? ++index : index]);
            }
        }

        EndRun(run);
        finders = [.. pieces.Skip(1).SkipLast(1).Select(FinderOf)];
    }

    /// <returns>Where the piece first ends in the text, or -1.</returns>
    private delegate int Finder(ReadOnlySpan<char> text);

    public string Text { get; }

    /// <summary>Makes text stand for itself in a pattern.</summary>
    public static string Escape(string text) => text.Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_");

    public bool Matches(string value)
    {
        var text = fold(value).AsSpan();
        if (!TrySkip(pieces[0], ref text))
        {
            return false;
        }

        foreach (var find in finders)
        {
            var end = find(text);
            if (end < 0)
            {
                return false;
            }

            text = text[end..];
        }

        return pieces.Count == 1 ? text.IsEmpty : EndsWith(pieces[^1], text);
    }

    private static bool TrySkip(List<string> piece, ref ReadOnlySpan<char> text)
    {
        var rest = text;
        for (var index = 0; index < piece.Count; index++)
        {
            var wildcard = index == 0 || rest.IsEmpty ? 0 : char.IsHighSurrogate(rest[0]) && rest.Length > 1 ? 2 : 1;
            if ((index > 0 && wildcard == 0) || !rest[wildcard..].StartsWith(piece[index]))
            {
                return false;
            }

            rest = rest[(wildcard + piece[index].Length)..];
        }

        text = rest;
        return true;
    }

    private static Finder FinderOf(List<string> piece) =>
        piece is [var literal] ? new TextFinder(literal).EndIn : new WildcardFinder(piece).EndIn;

    private static bool EndsWith(List<string> piece, ReadOnlySpan<char> text)
    {
        for (var index = piece.Count - 1; index >= 0; index--)
        {
            if (!text.EndsWith(piece[index]) || (index > 0 && text.Length == piece[index].Length))
            {
                return false;
            }

            text = text[..^piece[index].Length];
            text = text[..^(index == 0 ? 0 : char.IsLowSurrogate(text[^1]) && text.Length > 1 ? 2 : 1)];
        }

        return true;
    }

    private void EndRun(StringBuilder run)
    {
        pieces[^1].Add(fold(run.ToString()));
        run.Clear();
    }
}
