using System.Text.Json;

namespace Relate;

/// <summary>The record has changed since the revision that the write was based on.</summary>
public sealed class RevisionConflictException : RelateException
{
    internal RevisionConflictException(string objectName, string id, long revision, JsonElement current)
        : base(
            "REVISION_CONFLICT",
            $"The {objectName} {Quote.Text(id)} has changed and is now at revision {revision}. Read it again, then retry.") =>
        Current = current;

    /// <summary>The record as it is now.</summary>
    public JsonElement Current { get; }
}
