using System.Text;
using Relate.Values;

namespace Relate.Queries;

/// <summary>
/// A <c>like</c> pattern: <c>%</c> is any text, <c>_</c> one code point, and a backslash makes either, or itself, literal.
/// The pieces between the percent signs are each matched at their first place, so nothing is ever tried twice.
/// </summary>
internal sealed class LikePattern
{
    /// <summary>A piece with <c>_</c> costs up to its length at each place in the text.</summary>
    public const int MaxLength = 1000;

    /// <summary>A piece is its literal runs, with one <c>_</c> between each and the next.</summary>
    private readonly List<List<string>> pieces = [[]];

    public LikePattern(string text)
    {
        Text = text;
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
    }

    public string Text { get; }

    /// <summary>Makes text stand for itself in a pattern.</summary>
    public static string Escape(string text) => text.Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_");

    public bool Matches(string value)
    {
        var text = LetterCase.Fold(value).AsSpan();
        if (!TrySkip(pieces[0], ref text))
        {
            return false;
        }

        for (var index = 1; index < pieces.Count - 1; index++)
        {
            if (!TrySkipPast(pieces[index], ref text))
            {
                return false;
            }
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

    private static bool TrySkipPast(List<string> piece, ref ReadOnlySpan<char> text)
    {
        while (text.IndexOf(piece[0]) is >= 0 and var start)
        {
            text = text[start..];
            if (TrySkip(piece, ref text))
            {
                return true;
            }

            if (text.IsEmpty)
            {
                break;
            }

            text = text[(char.IsHighSurrogate(text[0]) && text.Length > 1 ? 2 : 1)..];
        }

        return false;
    }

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
        pieces[^1].Add(LetterCase.Fold(run.ToString()));
        run.Clear();
    }
}
