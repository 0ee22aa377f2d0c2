using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Relate.Webhooks;

namespace Relate;

/// <summary>The way in which a source signs its webhooks. Each is an HMAC-SHA256 over the raw body.</summary>
public abstract class WebhookScheme
{
    private const int MaxIdLength = 255;

    private protected WebhookScheme()
    {
    }

    /// <summary>The <c>webhook-id</c>, <c>webhook-timestamp</c> and <c>webhook-signature</c> headers.</summary>
    public static WebhookScheme StandardWebhooks { get; } = new StandardScheme();

    /// <summary>The <c>Stripe-Signature</c> header. The external id is the body's <c>id</c>.</summary>
    public static WebhookScheme Stripe { get; } = new StripeScheme();

    /// <summary>The <c>X-Hub-Signature-256</c> header, which signs no time. The id is <c>X-GitHub-Delivery</c>.</summary>
    public static WebhookScheme GitHub { get; } = new GitHubScheme();

    internal virtual bool IsSecret(string secret) => true;

    /// <exception cref="InvalidSignatureException">No signature is right for any of the secrets, or the time is not.</exception>
    internal void Verify(WebhookRequest request, IEnumerable<string> secrets, DateTimeOffset now, TimeSpan tolerance)
    {
        var offered = SignaturesOf(request).Select(Encoding.UTF8.GetBytes).ToList();
        if (!secrets.Select(secret => Encoding.UTF8.GetBytes(Sign(request, secret)))
            .Any(expected => offered.Exists(signature => CryptographicOperations.FixedTimeEquals(signature, expected))))
        {
            throw new InvalidSignatureException("The signature is wrong. Check the secret, and send the body as it was signed.");
        }

        if (TimestampOf(request) is { } timestamp
            && !(long.TryParse(timestamp, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
                && Math.Abs(seconds - now.ToUnixTimeSeconds()) <= tolerance.TotalSeconds))
        {
            throw new InvalidSignatureException($"The signed time is not within {tolerance.TotalSeconds} seconds of now.");
        }
    }

    /// <summary>The sender's id for the event, and its name for the kind of event if it has one.</summary>
    internal abstract (string ExternalId, string? Type) Identify(WebhookRequest request);

    private protected static byte[] Hmac(byte[] key, string prefix, byte[] body)
    {
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);
        hmac.AppendData(Encoding.UTF8.GetBytes(prefix));
        hmac.AppendData(body);
        return hmac.GetHashAndReset();
    }

    private protected static string Required(WebhookRequest request, string header) =>
        request.Header(header) is { Length: > 0 } value
            ? value
            : throw new InvalidSignatureException($"The header {header} is missing.");

    private protected static string RequireId(string? id, string place) =>
        id is { Length: > 0 and <= MaxIdLength }
            ? id
            : throw new RecordValidationException(place, $"{place} must be the event's id, of 1 to {MaxIdLength} characters.");

    /// <returns>Null unless the body is a JSON object whose property is text.</returns>
    private protected static string? TextInBody(WebhookRequest request, string property)
    {
        try
        {
            return JsonText.Parse(request.Body).Optional(property) is { ValueKind: JsonValueKind.String } text
                ? text.GetString()
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private protected abstract IEnumerable<string> SignaturesOf(WebhookRequest request);

    /// <summary>The signature that the request should have, spelt as in <see cref="SignaturesOf"/>.</summary>
    private protected abstract string Sign(WebhookRequest request, string secret);

    /// <returns>Seconds since 1970, or null if the scheme signs no time.</returns>
    private protected abstract string? TimestampOf(WebhookRequest request);
}
