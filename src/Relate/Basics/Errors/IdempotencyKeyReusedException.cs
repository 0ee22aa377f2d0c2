namespace Relate;

/// <summary>An idempotency key was sent again with a different request.</summary>
internal sealed class IdempotencyKeyReusedException(string message, string? field = null)
    : RelateException("IDEMPOTENCY_KEY_REUSED", message, field);
