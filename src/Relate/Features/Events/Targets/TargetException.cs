namespace Relate.Events;

/// <summary>A delivery's target could not be reached, or did not take the event.</summary>
internal sealed class TargetException(string message) : Exception(message)
{
    /// <summary>True if the target said that it wants no more events, with 410 Gone.</summary>
    public bool IsGone { get; init; }

    /// <summary>How long the target asked to be left alone, with <c>Retry-After</c>.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
