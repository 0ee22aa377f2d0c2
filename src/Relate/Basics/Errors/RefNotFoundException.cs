namespace Relate;

/// <summary>A ref, or an end of a relationship, names a record that does not exist.</summary>
public sealed class RefNotFoundException : RelateException
{
    internal RefNotFoundException(string message, string? field = null)
        : base("REF_NOT_FOUND", message, field)
    {
    }
}
