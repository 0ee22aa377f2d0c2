namespace Relate;

/// <summary>The request is well formed, but makes no sense for its target, such as adding items to a dynamic list.</summary>
public sealed class OperationNotSupportedException : RelateException
{
    internal OperationNotSupportedException(string message, string? field = null)
        : base("INVALID_OPERATION", message, field)
    {
    }
}
