using System.Buffers.Text;
using System.Security.Cryptography;

namespace Relate.Webhooks;

/// <summary>Standard Webhooks, which outgoing webhooks are signed by as well.</summary>
internal sealed class StandardScheme : WebhookScheme
{
    public const string IdHeader = "webhook-id";
    public const string TimestampHeader = "webhook-timestamp";
    public const string SignatureHeader = "webhook-signature";

    private const string SecretPrefix = "whsec_";
    private const int SecretBytes = 32;

    public static string NewSecret() => SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(SecretBytes));

    public static string Sign(string secret, string id, string timestamp, byte[] body) =>
        $"v1,{Convert.ToBase64String(Hmac(Convert.FromBase64String(KeyOf(secret)), $"{id}.{timestamp}.", body))}";

    internal override bool IsSecret(string secret) => Base64.IsValid(KeyOf(secret), out var length) && length > 0;

    internal override (string ExternalId, string? Type) Identify(WebhookRequest request) =>
        (RequireId(request.Header(IdHeader), IdHeader), TextInBody(request, "type"));

    private protected override IEnumerable<string> SignaturesOf(WebhookRequest request) =>
        Required(request, SignatureHeader).Split(' ');

    private protected override string Sign(WebhookRequest request, string secret) =>
        Sign(secret, Required(request, IdHeader), TimestampOf(request), request.Body);

    private protected override string TimestampOf(WebhookRequest request) => Required(request, TimestampHeader);

    private static string KeyOf(string secret) =>
        secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret;
}
