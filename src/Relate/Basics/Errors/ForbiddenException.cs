namespace Relate;

/// <summary>The caller may not do this.</summary>
public sealed class ForbiddenException : RelateException
{
    internal ForbiddenException(string message, string? field = null)
        : base("FORBIDDEN", message, field)
    {
    }
}
