namespace Relate;

/// <summary>
/// The store's schema and this instance's disagree, or a constraint is not built yet, so the write would be unsafe.
/// </summary>
public sealed class SchemaOutdatedException : RelateException
{
    internal SchemaOutdatedException(string message, string? field = null)
        : base("SCHEMA_OUTDATED", message, field)
    {
    }
}
