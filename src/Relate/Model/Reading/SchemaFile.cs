using System.Text;

namespace Relate.Model;

/// <summary>Reads relate.json in the encodings that editors save it in.</summary>
internal static class SchemaFile
{
    public static string ReadText(string path)
    {
        try
        {
            var bytes = File.ReadAllBytes(path);
            return EncodingOf(bytes).GetString(bytes);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InvalidSchemaException(
                $"There is no schema file at {Path.GetFullPath(path)}. `relate init` makes one.", []);
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidSchemaException($"{path} is not Unicode text. Save it as UTF-8.", []);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidSchemaException($"The schema file {Quote.Text(path)} cannot be read: {error.Message}", []);
        }
    }

    /// <summary>
    /// JSON starts with an ASCII character, so even without a byte-order mark its zero bytes give the encoding.
    /// </summary>
    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] =>
            new UTF32Encoding(bigEndian: false, false, throwOnInvalidCharacters: true),
        [0, 0, ..] => new UTF32Encoding(bigEndian: true, false, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] or [_, 0, ..] => new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, ..] => new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true),
        _ => new UTF8Encoding(false, throwOnInvalidBytes: true),
    };
}
