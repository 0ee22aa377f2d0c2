namespace Relate;

/// <summary>An incoming webhook cannot be shown to come from its source, now.</summary>
internal sealed class InvalidSignatureException(string message) : RelateException("INVALID_SIGNATURE", message);
