using System.Text;

namespace Relate.Webhooks;

/// <summary>One header such as <c>t=1700000000,v1=...,v1=...</c>. The key is the whole secret, prefix and all.</summary>
internal sealed class StripeScheme : WebhookScheme
{
    private const string Header = "Stripe-Signature";

    internal override (string ExternalId, string? Type) Identify(WebhookRequest request) =>
        (RequireId(TextInBody(request, "id"), "id"), TextInBody(request, "type"));

    private protected override IEnumerable<string> SignaturesOf(WebhookRequest request) => ValuesOf(request, "v1=");

    private protected override string Sign(WebhookRequest request, string secret) =>
        Convert.ToHexStringLower(Hmac(Encoding.UTF8.GetBytes(secret), $"{TimestampOf(request)}.", request.Body));

    private protected override string TimestampOf(WebhookRequest request) =>
        ValuesOf(request, "t=").FirstOrDefault() ?? throw new InvalidSignatureException($"The header {Header} has no t=.");

    private static IEnumerable<string> ValuesOf(WebhookRequest request, string key) =>
        from part in Required(request, Header).Split(',', StringSplitOptions.TrimEntries)
        where part.StartsWith(key, StringComparison.Ordinal)
        select part[key.Length..];
}
