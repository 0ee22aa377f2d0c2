namespace Relate;

/// <summary>What is kept for how long, from the <c>Relate:Housekeeping</c> section of the settings.</summary>
public sealed class HousekeepingOptions
{
    internal const string Section = "Relate:Housekeeping";

    private static readonly TimeSpan Century = TimeSpan.FromDays(36_500);

    /// <summary>How often every workspace is tidied.</summary>
    public TimeSpan Interval { get; set; } = TimeSpan.FromDays(1);

    /// <summary>How long the log keeps a commit whose events are delivered. It bounds how far behind sync can fall.</summary>
    public TimeSpan KeepLogFor { get; set; } = TimeSpan.FromDays(30);

    /// <summary>How long the ids of processed webhooks are remembered, and the deliveries of outgoing ones listed.</summary>
    public TimeSpan KeepWebhooksFor { get; set; } = TimeSpan.FromDays(30);

    /// <summary>How long after it occurred an activity moves from the table to an archive.</summary>
    public TimeSpan ArchiveActivitiesAfter { get; set; } = TimeSpan.FromDays(90);

    internal IEnumerable<string> Faults() =>
    [
        .. SettingRange.CheckWait($"{Section}:{nameof(Interval)}", Interval, Century),

        // At least an hour, because an instance that lost the reply to a commit reads the log to learn whether it landed.
        .. SettingRange.Check($"{Section}:{nameof(KeepLogFor)}", KeepLogFor, TimeSpan.FromHours(1), Century),
        .. SettingRange.CheckWait($"{Section}:{nameof(KeepWebhooksFor)}", KeepWebhooksFor, Century),
        .. SettingRange.CheckWait($"{Section}:{nameof(ArchiveActivitiesAfter)}", ArchiveActivitiesAfter, Century),
    ];
}
