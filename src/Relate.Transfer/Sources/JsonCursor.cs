using System.Text.Json;

namespace Relate.Transfer;

/// <summary>Walks through JSON of any size, token by token or a whole value at a time.</summary>
internal sealed class JsonCursor(Stream utf8, int longestValue, RelateLimits limits) : IDisposable
{
    private byte[] buffer = new byte[16 * 1024];
    private int start;
    private int end;
    private bool hasEnded;
    private JsonReaderState state = new(new JsonReaderOptions { MaxDepth = JsonText.MaxDepth, AllowMultipleValues = true });

    private enum Step
    {
        Peek,
        Token,
        Value,
    }

    /// <summary>The next token, without moving on. <see cref="JsonTokenType.None"/> at the end of the file.</summary>
    public JsonTokenType Peek() => Advance(Step.Peek, 0).Token;

    public JsonTokenType Read() => Advance(Step.Token, 0).Token;

    /// <summary>Moves into the next property of an object, or past the object's end.</summary>
    /// <returns>The property's name, or null at the end.</returns>
    public string? ReadName() =>
        Advance(Step.Token, 0) is (JsonTokenType.PropertyName, var name) ? Parse(name, "A key").GetString() : null;

    /// <summary>Reads the next value, which is part of <paramref name="row"/>.</summary>
    public JsonElement ReadValue(long row) => Parse(Advance(Step.Value, row).Bytes, $"Row {row}");

    /// <summary>Reads the array that comes next, numbering its items from 1.</summary>
    public IEnumerable<(long Number, JsonElement Json)> ReadItems()
    {
        Read();
        for (var number = 1L; Peek() != JsonTokenType.EndArray; number++)
        {
            yield return (number, ReadValue(number));
        }

        Read();
    }

    public void Dispose() => utf8.Dispose();

    private JsonElement Parse(Range bytes, string subject) => JsonInput.Parse(buffer.AsSpan(bytes), subject, "file", limits);

    private (JsonTokenType Token, Range Bytes) Advance(Step step, long row)
    {
        try
        {
            for (; ; Fill(row))
            {
                var reader = new Utf8JsonReader(buffer.AsSpan(start..end), hasEnded, state);
                if (!reader.Read())
                {
                    if (hasEnded)
                    {
                        return default;
                    }

                    continue;
                }

                var (token, from) = (reader.TokenType, start + (int)reader.TokenStartIndex);
                if (step == Step.Value && !reader.TrySkip())
                {
                    continue;
                }

                var next = start + (int)reader.BytesConsumed;
                (start, state) = step == Step.Peek ? (start, state) : (next, reader.CurrentState);
                return (token, from..(token == JsonTokenType.PropertyName ? from + reader.ValueSpan.Length + 2 : next));
            }
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw ImportIssues.Refusal($"Line {error.LineNumber + 1} is not valid JSON: {cause}");
        }
    }

    private void Fill(long row)
    {
        if (end - start > longestValue)
        {
            throw BoundedReader.TooLong(Math.Max(row, 1));
        }

        var next = end - start == buffer.Length ? new byte[buffer.Length * 2] : buffer;
        buffer.AsSpan(start..end).CopyTo(next);
        (buffer, start, end) = (next, 0, end - start);
        end += utf8.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        hasEnded = end < buffer.Length;
    }
}
