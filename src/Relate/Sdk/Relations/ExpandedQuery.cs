using System.Collections.Immutable;
using System.Linq.Expressions;
using Relate.Engine;
using Relate.Expanding;
using Relate.Sdk;

namespace Relate;

/// <summary>A query whose records bring related ones along, all as of one moment.</summary>
public sealed class ExpandedQuery<T>
    where T : RelateRecord
{
    private readonly RecordQuery<T> query;
    private readonly ImmutableList<string> paths;
    private readonly ImmutableList<string> counts;

    internal ExpandedQuery(RecordQuery<T> query, ImmutableList<string> paths, ImmutableList<string> counts) =>
        (this.query, this.paths, this.counts) = (query, paths, counts);

    /// <summary>Also brings along these refs, reverse refs or relationship types, such as <c>owner.company</c>.</summary>
    public ExpandedQuery<T> Expand(params string[] relations)
    {
        ArgumentNullException.ThrowIfNull(relations);
        return new ExpandedQuery<T>(query, paths.AddRange(relations), counts);
    }

    /// <summary>Also brings along the record that a ref names.</summary>
    public ExpandedQuery<T> Expand(Expression<Func<T, string?>> reference) => Expand(LambdaFields.NameOf(reference));

    /// <summary>Also brings along the records that a ref with <c>many</c> names.</summary>
    public ExpandedQuery<T> Expand(Expression<Func<T, IEnumerable<string>?>> references) =>
        Expand(LambdaFields.NameOf(references));

    /// <summary>Also counts the records of these relations to many. <c>owner.deals</c> counts within an expanded owner.</summary>
    public ExpandedQuery<T> WithCounts(params string[] relations)
    {
        ArgumentNullException.ThrowIfNull(relations);
        return new ExpandedQuery<T>(query, paths, counts.AddRange(relations));
    }

    /// <summary>One page: the first, or the one that an earlier page's cursor leads to.</summary>
    public Task<RecordPage<Expanded<T>>> PageAsync(
        int limit = 100, string? cursor = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        return ReadAsync(work => query.Steps.PageAsync(work, new Paging(limit, Cursor: cursor)), cancellationToken);
    }

    /// <summary>Every match, within the limits on one expansion.</summary>
    public async Task<IReadOnlyList<Expanded<T>>> ToListAsync(CancellationToken cancellationToken = default) =>
        (await ReadAsync(query.Steps.AllAsync, cancellationToken).ConfigureAwait(false)).Items;

    /// <summary>The first match, or null if there is none.</summary>
    public async Task<Expanded<T>?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) =>
        await PageAsync(limit: 1, cursor: null, cancellationToken).ConfigureAwait(false) is { Items: [var first] } ? first : null;

    private Task<RecordPage<Expanded<T>>> ReadAsync(
        Func<UnitOfWork, ValueTask<RecordPage>> read, CancellationToken cancellationToken) => query.Context.ReadAsync(
        async work =>
        {
            var projection = Projection.Read(work, [query.Map.Schema], paths, select: [], counts);
            var page = await read(work).ConfigureAwait(false);
            var shaped = await new Expander(work).ApplyAsync(projection, page.Records).ConfigureAwait(false);
            return new RecordPage<Expanded<T>>(
                shaped.ConvertAll(record => new Expanded<T>(work.Schema, query.Map, new ExpandedItem(record))), page.NextCursor);
        },
        cancellationToken);
}
