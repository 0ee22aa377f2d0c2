using System.Text;

namespace Relate.Webhooks;

internal sealed class GitHubScheme : WebhookScheme
{
    private const string IdHeader = "X-GitHub-Delivery";

    internal override (string ExternalId, string? Type) Identify(WebhookRequest request) =>
        (RequireId(request.Header(IdHeader), IdHeader), request.Header("X-GitHub-Event") is { Length: > 0 } type ? type : null);

    private protected override IEnumerable<string> SignaturesOf(WebhookRequest request) =>
        [Required(request, "X-Hub-Signature-256")];

    private protected override string Sign(WebhookRequest request, string secret) =>
        $"sha256={Convert.ToHexStringLower(Hmac(Encoding.UTF8.GetBytes(secret), "", request.Body))}";

    private protected override string? TimestampOf(WebhookRequest request) => null;
}
