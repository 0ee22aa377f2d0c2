namespace Relate.Sdk;

/// <summary>A system that sends webhooks, as the application's code describes it.</summary>
internal sealed record WebhookSource(
    string Name, WebhookScheme Scheme, Func<IncomingWebhook, CancellationToken, Task> HandleAsync);

/// <summary>A webhook that has been accepted, as the log holds it.</summary>
internal sealed record StoredWebhook(string Source, string ExternalId, string? Type, byte[] Body)
{
    /// <summary>The id that its handler's lease is for, which <c>WebhookAsync</c> shares.</summary>
    public string QualifiedId() => $"{Source}:{ExternalId}";
}
