using System.Text;

namespace Relate;

/// <summary>
/// Gives text one spelling whatever its letter case, accents and Unicode normal form: "Crème" becomes "creme". It goes by
/// TextFolding.txt alone, because the runtime's own normalization varies with the machine's ICU and does nothing without one.
/// The keys of indexes on folded text hold the result, so neither that table nor this code may ever fold a text differently.
/// </summary>
internal static class TextFolding
{
    private static readonly Lazy<Table> Loaded = new(() => new Table());

    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToLowerInvariant();
        }

        var table = Loaded.Value;
        var folded = new List<int>(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            foreach (var code in table.Folds.TryGetValue(rune.Value, out var codes) ? codes.AsSpan() : [rune.Value])
            {
                // Joining what decomposition split keeps a syllable whole, so that a search for か does not find が.
                if (folded is [.., var last] && table.Join(last, code) is { } joined)
                {
                    folded[^1] = joined;
                }
                else
                {
                    folded.Add(code);
                }
            }
        }

        var spelling = new StringBuilder(folded.Count);
        Span<char> units = stackalloc char[2];
        foreach (var code in folded)
        {
            spelling.Append(units[..new Rune(code).EncodeToUtf16(units)]);
        }

        return spelling.ToString();
    }

    private sealed class Table
    {
        /// <summary>A Hangul syllable's code is worked out from those of its consonant, its vowel and its ending.</summary>
        private const int Syllables = 0xAC00, Consonants = 0x1100, Vowels = 0x1161, Endings = 0x11A7;
        private const int ConsonantCount = 19, VowelCount = 21, EndingCount = 28;

        private readonly Dictionary<(int First, int Second), int> pairs = [];

        public Table()
        {
            using var file = new StreamReader(typeof(Table).Assembly.GetManifestResourceStream("TextFolding.txt")!);
            foreach (var line in file.ReadToEnd().Split('\n').Where(line => !line.StartsWith('#')))
            {
                Array.ForEach(line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), Add);
            }
        }

        public Dictionary<int, int[]> Folds { get; } = [];

        public int? Join(int first, int second) => (first, second) switch
        {
            (_, < 0x80) => null,
            ( >= Consonants and < Consonants + ConsonantCount, >= Vowels and < Vowels + VowelCount) =>
                Syllables + ((((first - Consonants) * VowelCount) + second - Vowels) * EndingCount),
            ( >= Syllables and < Syllables + (ConsonantCount * VowelCount * EndingCount), > Endings and < Endings + EndingCount)
                when (first - Syllables) % EndingCount == 0 => first + second - Endings,
            _ => pairs.TryGetValue((first, second), out var joined) ? joined : null,
        };

        private static int[] CodesOf(string text) =>
            Array.ConvertAll(text.Split(['.', '-'], StringSplitOptions.RemoveEmptyEntries), code => Convert.ToInt32(code, 16));

        private void Add(string entry)
        {
            var sides = entry.Split(':', '+');
            var (from, to) = (CodesOf(sides[0]), CodesOf(sides[1]));
            if (sides[0].Contains('.'))
            {
                pairs[(from[0], from[1])] = to[0];
                return;
            }

            for (var code = from[0]; code <= from[^1]; code++)
            {
                Folds[code] = entry.Contains('+') ? [to[0] + code - from[0]] : to;
            }
        }
    }
}
