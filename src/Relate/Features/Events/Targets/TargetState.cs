using System.Text.Json.Serialization;

namespace Relate.Events;

/// <summary>What is stored about a target that is failing. A healthy one has no row.</summary>
/// <param name="Failures">How many calls have failed since the last that succeeded.</param>
/// <param name="Since">When the first of them did.</param>
/// <param name="Error">Why the latest did.</param>
internal sealed record TargetState(int Failures, DateTimeOffset Since, string Error)
{
    /// <summary>After this many failures in a row, the fault is taken to be the target's and not an event's.</summary>
    public const int FailuresUntilDown = 20;

    private const int RetryDelaysInTheFirstRest = 5;
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromDays(1);

    /// <summary>No call is made before this, because the target asked for that or is being given a rest.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>From then on no call is made, until an admin resumes the target.</summary>
    public DateTimeOffset? PausedAt { get; init; }

    [JsonIgnore]
    public bool IsDown => PausedAt is not null || Failures >= FailuresUntilDown;

    public bool IsOpenAt(DateTimeOffset now) => PausedAt is null && !(NotBefore > now);

    /// <summary>A success ends neither a pause nor a wait, because the call may have been sent before they began.</summary>
    /// <returns>Null if nothing is left to remember.</returns>
    public TargetState? AfterSuccess(DateTimeOffset now) =>
        PausedAt is not null ? this : IsOpenAt(now) ? null : this with { Failures = 0 };

    /// <summary>A target that is down rests for half as long as it has been failing, and in the end is paused.</summary>
    public TargetState AfterFailure(TargetException error, DateTimeOffset now, EventOptions settings)
    {
        if (PausedAt is not null)
        {
            return this;
        }

        var next = this with { Failures = Failures + 1, Since = Failures == 0 ? now : Since, Error = error.Message };
        var failingFor = now - next.Since;
        if (error.IsGone || (next.IsDown && failingFor >= settings.PauseWebhookAfter))
        {
            return next with { PausedAt = now, NotBefore = null };
        }

        var rest = Min(Max(failingFor / 2, settings.FirstRetryDelay * RetryDelaysInTheFirstRest), LongestRest);
        var wait = Max(next.IsDown ? rest : TimeSpan.Zero, Min(error.RetryAfter ?? TimeSpan.Zero, LongestRetryAfter));
        return wait <= TimeSpan.Zero || NotBefore > now + wait ? next : next with { NotBefore = now + wait };
    }

    private static TimeSpan Min(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan Max(TimeSpan one, TimeSpan other) => one > other ? one : other;
}
