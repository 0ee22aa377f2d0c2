namespace Relate;

/// <summary>An idempotency key was sent again with a different request.</summary>
internal sealed class IdempotencyKeyReusedException : RelateException
{
    internal IdempotencyKeyReusedException(string message, string? field = null)
        : base("IDEMPOTENCY_KEY_REUSED", message, field)
    {
    }
}
