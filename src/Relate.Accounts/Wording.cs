namespace Relate.Accounts;

internal static class Wording
{
    /// <summary>Words a duration for a person, such as "15 minutes", rounded up to a whole minute.</summary>
    public static string Of(TimeSpan span) => (int)Math.Ceiling(span.TotalMinutes) switch
    {
        1 => "a minute",
        60 => "an hour",
        var minutes when minutes % 60 == 0 => $"{minutes / 60} hours",
        var minutes => $"{minutes} minutes",
    };
}
