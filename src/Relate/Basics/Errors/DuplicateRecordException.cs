namespace Relate;

/// <summary>Another record already has the id or the unique value.</summary>
public sealed class DuplicateRecordException : RelateException
{
    internal DuplicateRecordException(string message, string? field = null)
        : base("DUPLICATE_RECORD", message, field)
    {
    }

    /// <remarks>It does not name the other record, which the caller may not be allowed to see.</remarks>
    internal static DuplicateRecordException For(string objectName, IReadOnlyList<string> key) =>
        new($"Another {objectName} has the same {string.Join(" and ", key)}, which must be unique.", key[0]);
}
