using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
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

    /// <summary>
    /// The name of the period that an instant is in, such as <c>2024-03</c> for its month, in a time zone or else in UTC. It is
    /// for a <c>GroupBy</c>, and gives the same answer outside one.
    /// </summary>
    [return: NotNullIfNotNull(nameof(instant))]
    public static string? PeriodOf(DateTimeOffset? instant, CalendarPeriod period, TimeZoneInfo? timeZone = null) =>
        instant is { } known ? PeriodOf(Days.DayOf(known, timeZone ?? TimeZoneInfo.Utc), period) : null;

    /// <summary>The name of the period that a day is in, for a <c>GroupBy</c>. It gives the same answer outside one.</summary>
    [return: NotNullIfNotNull(nameof(day))]
    public static string? PeriodOf(DateOnly? day, CalendarPeriod period) =>
        day is { } known ? CalendarPeriods.NameOf(period, known) : null;

    /// <summary>In the lambda of a query, stands for the record that a ref names.</summary>
    /// <exception cref="InvalidOperationException">It is called outside such a lambda.</exception>
    public static TTarget Follow<TTarget>(string? id)
        where TTarget : RelateRecord =>
        throw new InvalidOperationException($"Follow works only in the lambda of a query. Get the record {id} instead.");

    /// <summary>In a filter, before <c>Any</c> or <c>All</c>, stands for the records that a ref with many values names.</summary>
    /// <exception cref="InvalidOperationException">It is called outside such a lambda.</exception>
    public static IEnumerable<TTarget> FollowAll<TTarget>(IEnumerable<string>? ids)
        where TTarget : RelateRecord => throw OnlyInFilters(nameof(FollowAll));

    /// <summary>
    /// In a filter, before <c>Any</c> or <c>All</c>, stands for the records whose ref names this one:
    /// <c>Referring&lt;Deal&gt;(person, deal =&gt; deal.Owner).Any(deal =&gt; deal.Value &gt; 100)</c>.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is called outside such a lambda.</exception>
    public static IEnumerable<THolder> Referring<THolder>(RelateRecord record, Expression<Func<THolder, object?>> reference)
        where THolder : RelateRecord => throw OnlyInFilters(nameof(Referring));

    /// <summary>
    /// In a filter, before <c>Any</c> or <c>All</c>, stands for the records of the relation that <c>Expand</c> knows by this
    /// name, such as a relationship type.
    /// </summary>
    /// <exception cref="InvalidOperationException">It is called outside such a lambda.</exception>
    public static IEnumerable<TTarget> Related<TTarget>(RelateRecord record, string relation)
        where TTarget : RelateRecord => throw OnlyInFilters(nameof(Related));

    private static InvalidOperationException OnlyInFilters(string name) =>
        new($"{name} works only in the lambda of a Where. To read the records, use Expand.");
}
