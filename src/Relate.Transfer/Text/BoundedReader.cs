using System.Text;

namespace Relate.Transfer;

/// <summary>Stops a row that never ends, as after an unclosed quote, before it fills the memory.</summary>
internal sealed class BoundedReader(TextReader text, int longestRow) : TextReader
{
    private readonly StringBuilder line = new();
    private long row = 1;
    private long length;

    public static LimitExceededException TooLong(long row) => new(
        nameof(RelateLimits.MaxRecordBytes),
        $"Row {row} is too long to be a record, or has a quote that is never closed",
        $"row {row}");

    public void StartRow(long number) => (row, length) = (number, 0);

    public override int Peek() => text.Peek();

    public override int Read()
    {
        Count(1);
        return text.Read();
    }

    public override int Read(char[] buffer, int index, int count) => Count(text.Read(buffer, index, count));

    /// <returns>Null at the end of the file.</returns>
    public string? ReadLine(long number)
    {
        StartRow(number);
        line.Clear();
        int next;
        while ((next = Read()) is not (-1 or '\r' or '\n'))
        {
            line.Append((char)next);
        }

        if (next == '\r' && Peek() == '\n')
        {
            Read();
        }

        return next == -1 && line.Length == 0 ? null : line.ToString();
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }

    private int Count(int characters) => (length += characters) > longestRow ? throw TooLong(row) : characters;
}
