namespace Relate;

internal sealed class WebhookNotFoundException(string id) : NotFoundException("WEBHOOK_NOT_FOUND", "webhook", id);
