using System.Linq.Expressions;
using Relate.Engine;
using Relate.Sdk;

namespace Relate;

public partial class RecordQuery<T>
{
    /// <summary>How many records match.</summary>
    public Task<long> CountAsync(CancellationToken cancellationToken = default) =>
        Context.ReadAsync(Steps.CountAsync, cancellationToken);

    /// <summary>The exact sum of a number. If its type may be too small for the sum, cast it to a larger one.</summary>
    /// <exception cref="InvalidCastException">The type cannot hold the sum exactly.</exception>
    public Task<TValue> SumAsync<TValue>(Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        MeasureAsync(Measure.Sum<TValue>(value), cancellationToken);

    /// <summary>The mean of the values that are there, rounded to a decimal, or null if there are none.</summary>
    public Task<decimal?> AverageAsync<TValue>(
        Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        MeasureAsync(Measure.Average(value), cancellationToken);

    /// <summary>The lowest value. If there may be none, its type must be nullable.</summary>
    public Task<TValue> MinAsync<TValue>(Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        MeasureAsync(Measure.Min<TValue>(value), cancellationToken);

    /// <summary>The highest value. If there may be none, its type must be nullable.</summary>
    public Task<TValue> MaxAsync<TValue>(Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        MeasureAsync(Measure.Max<TValue>(value), cancellationToken);

    /// <summary>
    /// Splits the matches for a total of each part: by a property, by one beyond refs (<see cref="QueryFunctions.Follow"/>), by
    /// a date's period (<c>QueryFunctions.PeriodOf</c>), or by several of these, as in <c>new { deal.Stage, deal.Owner }</c>.
    /// </summary>
    public RecordGroups<T, TKey> GroupBy<TKey>(Expression<Func<T, TKey>> key) => new(this, new Grouping<TKey>(key));

    /// <summary>Splits the matches by an array. A record is in a group for each of its values, if it has any.</summary>
    public RecordGroups<T, TKey> GroupByEach<TKey>(Expression<Func<T, IEnumerable<TKey>?>> keys)
    {
        var grouping = new Grouping<TKey>(keys);
        return new(Where(new LambdaField(grouping.Keys[0].Text, keys.ReturnType).Term("null", false)), grouping);
    }

    internal Task<AggregateResult> AggregateAsync(
        Dictionary<string, string> paths,
        IReadOnlyList<(string Text, TimeZoneInfo Zone)> groupBy,
        CancellationToken cancellationToken) =>
        Context.ReadAsync(work => Steps.AggregateAsync(work, paths, groupBy), cancellationToken);

    private async Task<TValue> MeasureAsync<TValue>(Measure<TValue> measure, CancellationToken cancellationToken)
    {
        var result = await AggregateAsync(new() { [measure.Parameter] = measure.Path }, groupBy: [], cancellationToken)
            .ConfigureAwait(false);
        return measure.Read(result.Total);
    }
}
