namespace Relate;

/// <summary>A record cannot be deleted while a <c>restrict</c> ref points to it.</summary>
public sealed class RefConstraintException : RelateException
{
    internal RefConstraintException(string message, string? field = null)
        : base("REF_CONSTRAINT", message, field)
    {
    }
}
