using System.Text;

namespace Relate.Transfer;

/// <summary>A seekable file and the encoding that all of it is valid in. It takes one reader at a time.</summary>
internal sealed class TextFile(Stream content, Encoding encoding, int start, int longestRow)
{
    public BoundedReader OpenReader()
    {
        content.Position = start;
        var text = new StreamReader(content, encoding, detectEncodingFromByteOrderMarks: false, leaveOpen: true);
        return new BoundedReader(text, longestRow);
    }

    public JsonCursor OpenJson(RelateLimits limits)
    {
        content.Position = start;
        var utf8 = Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8, leaveOpen: true);
        return new JsonCursor(utf8, longestRow, limits);
    }

    public IEnumerable<(long Number, string Text)> Lines()
    {
        using var reader = OpenReader();
        for (var number = 1L; reader.ReadLine(number) is { } line; number++)
        {
            yield return (number, line);
        }
    }

    /// <summary>The first characters of the file, which tell its format.</summary>
    public string Beginning()
    {
        using var reader = OpenReader();
        var buffer = new char[1024];
        return new string(buffer, 0, reader.ReadBlock(buffer, 0, buffer.Length));
    }
}
