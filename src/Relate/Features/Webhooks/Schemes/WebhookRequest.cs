namespace Relate.Webhooks;

/// <summary>A request that says that it comes from a source.</summary>
/// <param name="Header">Gives a header's value, or empty text.</param>
/// <param name="Body">The bytes as they were sent.</param>
internal sealed record WebhookRequest(Func<string, string> Header, byte[] Body);
