using System.Text;

namespace Relate.Transfer;

/// <summary>Finds a file's encoding, and refuses a file that it would have to guess at or that is damaged.</summary>
internal sealed class EncodingDetector(Stream content, int longestRow)
{
    private const char Replacement = '\uFFFD';

    /// <summary>The code page that Windows saves in across western Europe and the Americas.</summary>
    private const string Western = "windows-1252";

    /// <summary>UTF-32 comes first, because its mark starts with that of UTF-16.</summary>
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    static EncodingDetector() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static string Remedy => $"Save the file as UTF-8, or name its encoding with {ImportOption.Encoding.Advice()}.";

    public TextFile Detect(string? name)
    {
        var head = new byte[4];
        content.Position = 0;
        head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];

        var named = name is null ? null : Named(name);
        var marked = Array.Find(Marked, encoding => head.AsSpan().StartsWith(encoding.Preamble));
        var known = marked ?? named ?? head switch
        {
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };

        var encoding = known ?? Encoding.UTF8;
        var start = marked?.Preamble.Length ?? 0;
        if (IsValid(encoding, start))
        {
            return Open(encoding, start, DecoderFallback.ExceptionFallback);
        }

        var lines = Open(encoding, start, new DecoderReplacementFallback($"{Replacement}")).Lines();
        if (known is null && !lines.Any(line => line.Text.Any(character => !char.IsAscii(character) && character != Replacement)))
        {
            return AsWestern();
        }

        var (number, text) = lines.First(line => line.Text.Contains(Replacement, StringComparison.Ordinal));
        throw ImportIssues.Refusal($"Line {number} is not valid {encoding.WebName}: {Quote.Text(text)}. {Remedy}");
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name.ToLowerInvariant() is "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new RecordValidationException(
                ImportOption.Encoding.Name, $"There is no encoding {Quote.Text(name)}. Use a name such as utf-8 or {Western}.");
        }
    }

    private TextFile AsWestern()
    {
        var file = Open(Encoding.GetEncoding(Western), 0, DecoderFallback.ReplacementFallback);
        foreach (var (number, text) in file.Lines())
        {
            if (WesternText.FindOddWord(text) is { } word)
            {
                throw ImportIssues.Refusal(
                    $"The file is not UTF-8, and does not look like {Western}: "
                    + $"line {number} would hold {Quote.Text(word)}. {Remedy}");
            }
        }

        return file;
    }

    private bool IsValid(Encoding encoding, int start)
    {
        using var reader = Open(encoding, start, DecoderFallback.ExceptionFallback).OpenReader();
        var buffer = new char[4096];
        try
        {
            while (reader.Read(buffer, 0, buffer.Length) > 0)
            {
                reader.StartRow(1);
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private TextFile Open(Encoding encoding, int start, DecoderFallback fallback) =>
        new(content, Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, fallback), start, longestRow);
}
