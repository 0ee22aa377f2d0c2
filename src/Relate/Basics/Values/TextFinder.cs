namespace Relate;

/// <summary>Finds text that a caller chose within other text, in time that grows only with the sum of their lengths.</summary>
internal sealed class TextFinder
{
    /// <summary>The runtime's search is faster up to this length. It may compare all of the wanted text at every place.</summary>
    private const int LongestPlain = 64;

    private readonly string wanted;

    /// <summary>Knuth, Morris and Pratt's table: how much of a match still stands when its next character fails.</summary>
    private readonly int[] fallbacks;

    public TextFinder(string wanted)
    {
        this.wanted = wanted;
        fallbacks = wanted.Length > LongestPlain ? new int[wanted.Length] : [];
        for (var index = 1; index < fallbacks.Length; index++)
        {
            fallbacks[index] = Extend(fallbacks[index - 1], wanted[index]);
        }
    }

    public bool IsIn(ReadOnlySpan<char> text) => EndIn(text) >= 0;

    /// <returns>Where its first occurrence ends, or -1 if there is none.</returns>
    public int EndIn(ReadOnlySpan<char> text)
    {
        if (fallbacks.Length == 0)
        {
            return text.IndexOf(wanted) is >= 0 and var start ? start + wanted.Length : -1;
        }

        for (int index = 0, matched = 0; index < text.Length; index++)
        {
            matched = Extend(matched, text[index]);
            if (matched == wanted.Length)
            {
                return index + 1;
            }
        }

        return -1;
    }

    private int Extend(int matched, char next)
    {
        while (matched > 0 && wanted[matched] != next)
        {
            matched = fallbacks[matched - 1];
        }

        return wanted[matched] == next ? matched + 1 : 0;
    }
}
