namespace Relate;

/// <summary>An input or a transaction is larger than a setting of <see cref="RelateLimits"/> allows.</summary>
public sealed class LimitExceededException : RelateException
{
    internal LimitExceededException(string limit, string excess, string? field = null)
        : base("LIMIT_EXCEEDED", $"{excess}. The limit is the setting {RelateLimits.SettingOf(limit)}.", field) => Limit = limit;

    /// <summary>The name of the property of <see cref="RelateLimits"/>.</summary>
    public string Limit { get; }
}
