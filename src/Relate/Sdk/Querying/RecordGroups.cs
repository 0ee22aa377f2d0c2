using System.Linq.Expressions;
using Relate.Engine;
using Relate.Sdk;

namespace Relate;

/// <summary>The total of the records that share a key.</summary>
/// <param name="Key">Null for the records that lack it.</param>
/// <param name="Count">How many records there are.</param>
/// <param name="Value">The total that was asked for.</param>
public sealed record GroupTotal<TKey, TValue>(TKey Key, long Count, TValue Value);

/// <summary>A query's records split by a key. Each total comes as a list in the order of the keys.</summary>
public sealed class RecordGroups<T, TKey>
    where T : RelateRecord
{
    private readonly RecordQuery<T> query;
    private readonly Grouping<TKey> grouping;

    internal RecordGroups(RecordQuery<T> query, Grouping<TKey> grouping) => (this.query, this.grouping) = (query, grouping);

    /// <summary>How many records each group has.</summary>
    public Task<IReadOnlyList<GroupTotal<TKey, long>>> CountAsync(CancellationToken cancellationToken = default) =>
        RunAsync([], totals => totals.Count, cancellationToken);

    /// <inheritdoc cref="RecordQuery{T}.SumAsync"/>
    public Task<IReadOnlyList<GroupTotal<TKey, TValue>>> SumAsync<TValue>(
        Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        RunAsync(Measure.Sum<TValue>(value), cancellationToken);

    /// <inheritdoc cref="RecordQuery{T}.AverageAsync"/>
    public Task<IReadOnlyList<GroupTotal<TKey, decimal?>>> AverageAsync<TValue>(
        Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        RunAsync(Measure.Average(value), cancellationToken);

    /// <inheritdoc cref="RecordQuery{T}.MinAsync"/>
    public Task<IReadOnlyList<GroupTotal<TKey, TValue>>> MinAsync<TValue>(
        Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        RunAsync(Measure.Min<TValue>(value), cancellationToken);

    /// <inheritdoc cref="RecordQuery{T}.MaxAsync"/>
    public Task<IReadOnlyList<GroupTotal<TKey, TValue>>> MaxAsync<TValue>(
        Expression<Func<T, TValue>> value, CancellationToken cancellationToken = default) =>
        RunAsync(Measure.Max<TValue>(value), cancellationToken);

    private Task<IReadOnlyList<GroupTotal<TKey, TValue>>> RunAsync<TValue>(
        Measure<TValue> measure, CancellationToken cancellationToken) =>
        RunAsync(new() { [measure.Parameter] = measure.Path }, measure.Read, cancellationToken);

    private async Task<IReadOnlyList<GroupTotal<TKey, TValue>>> RunAsync<TValue>(
        Dictionary<string, string> paths, Func<Totals, TValue> read, CancellationToken cancellationToken)
    {
        var result = await query.AggregateAsync(paths, grouping.Keys, cancellationToken).ConfigureAwait(false);
        return
        [
            .. result.Groups.Select(group =>
                new GroupTotal<TKey, TValue>(grouping.Read(group.Key), group.Value.Count, read(group.Value))),
        ];
    }
}
