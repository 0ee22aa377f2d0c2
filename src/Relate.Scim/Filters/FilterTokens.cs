using System.Text;
using System.Text.Json;

namespace Relate.Scim;

/// <summary>Reads a filter or a PATCH path as brackets, quoted texts and words.</summary>
/// <param name="text">What was sent.</param>
/// <param name="refuse">Makes the error, whose type depends on what the text is.</param>
internal sealed class FilterTokens(string text, Func<string, ScimException> refuse)
{
    private const string Brackets = "()[]";

    private int position;

    /// <summary>The token that comes next. It is empty at the end.</summary>
    public string Next => text[Start..EndOf(Start)];

    private int Start => text.Length - text.AsSpan(position).TrimStart().Length;

    public ScimException Fault(string message) => refuse($"{Quote.Text(text)} cannot be used. {message}");

    public ScimException Unexpected(string expected) =>
        Fault($"Expected {expected} at character {Start + 1}, but found {(Next is "" ? "the end" : Quote.Shorten(Next))}.");

    public bool Take(string token)
    {
        var isNext = Next.Is(token);
        position = isNext ? EndOf(Start) : position;
        return isNext;
    }

    public void Expect(string token)
    {
        if (!Take(token))
        {
            throw Unexpected(token is "" ? "the end" : token);
        }
    }

    public string TakeWord(string expected)
    {
        var word = Next;
        return word is [var first and not '"', ..] && !Brackets.Contains(first) && Take(word) ? word : throw Unexpected(expected);
    }

    /// <summary>A value as text, or null for the word null. Entra leaves the quotes off some texts.</summary>
    public string? TakeValue()
    {
        if (Next is not ['"', ..] quoted)
        {
            return Take("null") ? null : TakeWord("a value");
        }

        try
        {
            var value = JsonElement.Parse(Encoding.UTF8.GetBytes(quoted)).GetString();
            Take(quoted);
            return value;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Unexpected("a text, quoted and escaped as in JSON,");
        }
    }

    private int EndOf(int start)
    {
        if (start == text.Length || Brackets.Contains(text[start]))
        {
            return Math.Min(start + 1, text.Length);
        }

        var end = start + 1;
        if (text[start] == '"')
        {
            while (end < text.Length && text[end] != '"')
            {
                end += text[end] == '\\' ? 2 : 1;
            }

            return Math.Min(end + 1, text.Length);
        }

        while (end < text.Length && text[end] != '"' && !char.IsWhiteSpace(text[end]) && !Brackets.Contains(text[end]))
        {
            end++;
        }

        return end;
    }
}
