using System.Text;

namespace Relate.Model;

/// <summary>
/// Finds a piece of a <c>like</c> pattern that has <c>_</c> in it, in one pass over the text. It follows every partial match
/// at once (the shift-and method): bit n of its state is set while the last n + 1 characters match the start of the piece.
/// </summary>
internal sealed class WildcardFinder
{
    private const int WordBits = 64;

    /// <summary>The places in the piece that hold a wildcard, as bits.</summary>
    private readonly ulong[] wildcards;

    /// <summary>For each character of the piece, the places at which it is accepted: its own and the wildcards'.</summary>
    private readonly Dictionary<int, ulong[]> places = [];

    private readonly int lastPlace;

    /// <summary>The character that every match starts with, or empty if the piece starts with a wildcard.</summary>
    private readonly string opening;

    /// <param name="runs">The literal parts of the piece. One wildcard stands between each and the next.</param>
    public WildcardFinder(IEnumerable<string> runs)
    {
        var piece = runs.SelectMany(run => run.EnumerateRunes().Select(rune => (Rune?)rune).Prepend(null)).Skip(1).ToList();
        lastPlace = piece.Count - 1;
        opening = piece[0]?.ToString() ?? "";
        wildcards = new ulong[(lastPlace / WordBits) + 1];

        // Wildcards go first, since each character's places start as a copy of theirs.
        foreach (var (place, character) in piece.Index().OrderBy(entry => entry.Item is not null))
        {
            var bits = character?.Value is not { } code
                ? wildcards
                : places.GetValueOrDefault(code) ?? (places[code] = [.. wildcards]);
            bits[place / WordBits] |= 1UL << (place % WordBits);
        }
    }

    /// <returns>Where its first occurrence ends, or -1 if there is none.</returns>
    public int EndIn(ReadOnlySpan<char> text)
    {
        var state = new ulong[wildcards.Length];
        var isUnderWay = false;
        for (var at = 0; at < text.Length;)
        {
            var skipped = isUnderWay ? 0 : text[at..].IndexOf(opening);
            if (skipped < 0)
            {
                break;
            }

            Rune.DecodeFromUtf16(text[(at + skipped)..], out var character, out var length);
            at += skipped + length;
            isUnderWay = Advance(state, places.TryGetValue(character.Value, out var accepted) ? accepted : wildcards);
            if (state[^1] >> (lastPlace % WordBits) != 0)
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>Moves each partial match on, starts another, and ends those that the character does not fit.</summary>
    /// <returns>Whether any is left.</returns>
    private static bool Advance(ulong[] state, ulong[] accepted)
    {
        ulong carry = 1, left = 0;
        for (var word = 0; word < state.Length; word++)
        {
            var before = state[word];
            left |= state[word] = ((before << 1) | carry) & accepted[word];
            carry = before >> (WordBits - 1);
        }

        return left != 0;
    }
}
