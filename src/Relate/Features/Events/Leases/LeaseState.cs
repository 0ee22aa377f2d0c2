using System.Text.Json.Serialization;

namespace Relate.Events;

[JsonConverter(typeof(JsonStringEnumConverter<LeaseStatus>))]
internal enum LeaseStatus
{
    /// <summary>A handler is running, or was when its instance died.</summary>
    Processing,

    /// <summary>The last try failed, and another may follow.</summary>
    Released,

    Processed,

    /// <summary>The last try failed, and only a replay brings another.</summary>
    Failed,
}

/// <summary>What is stored of a piece of work that should be done once.</summary>
/// <param name="Status">How the last try stands.</param>
/// <param name="Holder">Tells that try from all others.</param>
/// <param name="Until">When the next try may start, or for work that has ended, when it did.</param>
/// <param name="Attempts">How many tries have started.</param>
internal sealed record LeaseState(LeaseStatus Status, string Holder, DateTimeOffset Until, int Attempts)
{
    public static LeaseState ProcessedAt(DateTimeOffset at) => new(LeaseStatus.Processed, "", at, 0);

    public bool IsFreeAt(DateTimeOffset now) =>
        Status is LeaseStatus.Processing or LeaseStatus.Released && Until <= now;
}
