namespace Relate.Accounts;

internal static class Wording
{
    /// <summary>A span as it is told to a person, rounded up to a minute.</summary>
    public static string Of(TimeSpan span) => (int)Math.Ceiling(span.TotalMinutes) switch
    {
        1 => "a minute",
        60 => "an hour",
        var minutes when minutes % 60 == 0 => $"{minutes / 60} hours",
        var minutes => $"{minutes} minutes",
    };
}
