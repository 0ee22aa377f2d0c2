namespace Relate;

/// <summary>A query would read more rows than <see cref="RelateLimits.MaxScannedRows"/>.</summary>
public sealed class QueryTooExpensiveException : RelateException
{
    internal QueryTooExpensiveException(int limit, string advice)
        : base(
            "QUERY_TOO_EXPENSIVE",
            $"This query reads more than {limit} rows "
            + $"(the setting {RelateLimits.SettingOf(nameof(RelateLimits.MaxScannedRows))}). {advice}")
    {
    }
}
