namespace Relate;

/// <summary>What became of a call for an external id.</summary>
public enum WebhookOutcome
{
    /// <summary>This call ran the handler.</summary>
    Executed,

    /// <summary>An earlier call has finished, so there was nothing to do.</summary>
    Processed,

    /// <summary>Another call holds the lease. It may yet fail, so ask the sender to try again.</summary>
    Processing,
}

/// <summary>The outcome of a call for an external id.</summary>
/// <param name="Outcome">Whether the handler ran, and if not, why.</param>
/// <param name="Value">What the handler returned, if it ran.</param>
public readonly record struct WebhookResult<T>(WebhookOutcome Outcome, T? Value = default)
{
    /// <summary>True if this call ran the handler.</summary>
    public bool Executed => Outcome == WebhookOutcome.Executed;
}
