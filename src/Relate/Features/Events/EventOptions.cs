namespace Relate;

/// <summary>How hooks and webhooks are tried, from the <c>Relate:Events</c> section of the settings.</summary>
public sealed class EventOptions
{
    internal const string Section = "Relate:Events";

    private const int RetryGrowth = 3;
    private static readonly TimeSpan LongestDelay = TimeSpan.FromHours(6);

    /// <summary>How often a handler is tried for one event, before the event is kept as failed.</summary>
    public int MaxAttempts { get; set; } = 10;

    /// <summary>The wait before the second try. Each later one is three times as long, up to six hours.</summary>
    public TimeSpan FirstRetryDelay { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>How long one try may take. Then its token is cancelled, and it counts as failed.</summary>
    public TimeSpan HandlerTimeout { get; set; } = TimeSpan.FromMinutes(4);

    /// <summary>How long every call to an outgoing webhook may fail, before the webhook is paused for an admin.</summary>
    public TimeSpan PauseWebhookAfter { get; set; } = TimeSpan.FromDays(1);

    /// <summary>Set by a tool that writes to an application's store without knowing the application's hooks.</summary>
    internal bool AssumesHooks { get; set; }

    /// <summary>Set by a host whose own timer calls for the sweeps.</summary>
    internal bool HasOwnTimer { get; set; }

    internal TimeSpan DelayAfter(int attempts) => TimeSpan.FromSeconds(
        Math.Min(FirstRetryDelay.TotalSeconds * Math.Pow(RetryGrowth, attempts - 1), LongestDelay.TotalSeconds));

    internal IEnumerable<string> Faults() =>
    [
        .. SettingRange.Check($"{Section}:{nameof(MaxAttempts)}", MaxAttempts, 1, 100),
        .. SettingRange.Check($"{Section}:{nameof(FirstRetryDelay)}", FirstRetryDelay, TimeSpan.Zero, LongestDelay),
        .. SettingRange.CheckWait($"{Section}:{nameof(HandlerTimeout)}", HandlerTimeout, TimeSpan.FromHours(1)),
        .. SettingRange.Check($"{Section}:{nameof(PauseWebhookAfter)}", PauseWebhookAfter, TimeSpan.Zero, TimeSpan.FromDays(30)),
    ];
}
