using Relate.Model;

namespace Relate.Sdk;

/// <summary>
/// What a record was read from, which copies made by <c>with</c> carry along. All origins are equal, so that they take no
/// part in the equality of records.
/// </summary>
internal readonly record struct RecordOrigin(string? ObjectName, StoredRecord? Stored)
{
    public bool Equals(RecordOrigin other) => true;

    public override int GetHashCode() => 0;
}
