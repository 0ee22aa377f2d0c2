using Relate.Model;

namespace Relate;

/// <summary>What a query's lambdas can say that C# has no words for.</summary>
public static class QueryFunctions
{
    /// <summary>
    /// Matches a pattern in any letter case: <c>%</c> is any text, <c>_</c> one character, and a backslash makes either
    /// literal. It gives the same answer outside a query.
    /// </summary>
    public static bool Like(string? text, string pattern)
    {
        ArgumentNullException.ThrowIfNull(pattern);
        return text is not null && new LikePattern(pattern).Matches(text);
    }

    /// <summary>
    /// Matches the instants of one calendar day, in a time zone or else in UTC. It gives the same answer outside a query.
    /// </summary>
    public static bool IsOn(DateTimeOffset? instant, DateOnly day, TimeZoneInfo? timeZone = null)
    {
        var (first, last) = Days.InstantsOf(day, timeZone ?? TimeZoneInfo.Utc);
        return instant is { } known && Instants.Truncate(known) is var stored && stored >= first && stored <= last;
    }

    /// <summary>In the lambda of a total or a group, stands for the record that a ref names.</summary>
    /// <exception cref="InvalidOperationException">It is called outside such a lambda.</exception>
    public static TTarget Follow<TTarget>(string? id)
        where TTarget : RelateRecord =>
        throw new InvalidOperationException($"Follow works only in a total or a group. Get the record {id} instead.");
}
