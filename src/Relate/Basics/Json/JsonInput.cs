using System.Text.Json;
using System.Text.Unicode;

namespace Relate;

/// <summary>Parses JSON from outside. What passes can be read anywhere else without further checks.</summary>
internal static class JsonInput
{
    /// <summary>More than a record of the default size can hold. The parser's table for this many takes 3 MB.</summary>
    private const int ManyTokens = 256 * 1024;

    private static readonly JsonDocumentOptions Options =
        new() { AllowDuplicateProperties = false, MaxDepth = JsonText.MaxDepth };

    /// <param name="json">The UTF-8 text, with or without a byte-order mark.</param>
    /// <param name="subject">How messages name the input, such as "The request body".</param>
    /// <param name="field">The parameter that carried the input, if any.</param>
    /// <param name="limits">Gives the deepest nesting allowed.</param>
    public static JsonElement Parse(ReadOnlySpan<byte> json, string subject, string? field, RelateLimits limits)
    {
        json = json.StartsWith("\uFEFF"u8) ? json[3..] : json;
        if (json.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new RecordValidationException(field, $"{subject} is empty. Send JSON.");
        }

        if (!Utf8.IsValid(json))
        {
            throw new RecordValidationException(field, $"{subject} is not valid UTF-8.");
        }

        try
        {
            var tokens = CheckTokens(json, subject, field, limits.MaxJsonDepth);
            return tokens > ManyTokens ? ParseOnOwnThread(json.ToArray()) : JsonElement.Parse(json, Options);
        }
        catch (JsonException error)
        {
            throw new RecordValidationException(field, $"{subject} is not valid JSON: {error.Message}");
        }
    }

    /// <summary>False for an escaped string that holds half of a surrogate pair, which is not text.</summary>
    public static bool IsText(ref Utf8JsonReader reader)
    {
        try
        {
            return !reader.ValueIsEscaped || reader.GetString() is not null;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>
    /// The parser rents its table from the shared array pool, which keeps one array of each size for each thread. After 4 MB
    /// of <c>[],[],...</c> that is 60 MB on every pool thread that has parsed such a body. A thread that ends keeps nothing.
    /// </summary>
    private static JsonElement ParseOnOwnThread(byte[] json) => Task.Factory
        .StartNew(() => JsonElement.Parse(json, Options), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .GetAwaiter().GetResult();

    /// <returns>How many tokens there are.</returns>
    private static int CheckTokens(ReadOnlySpan<byte> json, string subject, string? field, int maxDepth)
    {
        var reader = JsonText.Reader(json);
        var count = 0;
        for (; reader.Read(); count++)
        {
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && reader.CurrentDepth >= maxDepth)
            {
                throw new LimitExceededException(
                    nameof(RelateLimits.MaxJsonDepth), $"{subject} is nested more than {maxDepth} levels deep", field);
            }

            if (!IsText(ref reader))
            {
                throw new RecordValidationException(field, $"{subject} holds half of a surrogate pair, which is not text.");
            }
        }

        return count;
    }
}
