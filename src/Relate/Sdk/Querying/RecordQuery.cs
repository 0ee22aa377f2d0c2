using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Sdk;

namespace Relate;

/// <summary>Some of an object's records, newest first unless ordered. Each step gives a new query, and reads nothing.</summary>
public partial class RecordQuery<T>
    where T : RelateRecord
{
    private const int StreamedAtOnce = 500;

    internal RecordQuery(RelateContext context, RecordMap<T> map, QuerySteps steps)
    {
        Context = context;
        Map = map;
        Steps = steps;
    }

    internal QuerySteps Steps { get; }

    internal RelateContext Context { get; }

    internal RecordMap<T> Map { get; }

    /// <summary>Keeps the records for which the predicate holds. The variables that it uses are read now.</summary>
    /// <exception cref="NotSupportedException">No filter equals the predicate. The part at fault is named.</exception>
    public RecordQuery<T> Where(Expression<Func<T, bool>> predicate) =>
        Where(PredicateTranslator.Translate(predicate, Map.Schema, Context.Session.Engine.Schema));

    /// <summary>Keeps the records that match a filter as the HTTP API's <c>$where</c> spells it.</summary>
    public RecordQuery<T> Where(JsonObject filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        return With(Steps with { Filters = Steps.Filters.Add(RecordJson.ToFilter(filter, nameof(filter))) });
    }

    /// <summary>Keeps the records of a list. Unless ordered, those of a static list come last added first.</summary>
    public RecordQuery<T> InList(string listId)
    {
        ArgumentNullException.ThrowIfNull(listId);
        return Steps.ListId is null
            ? With(Steps with { ListId = listId })
            : throw new InvalidOperationException("A query can be narrowed to one list only.");
    }

    /// <summary>Sorts by a property, or one beyond refs, with nulls first, in place of any earlier order.</summary>
    public RecordQuery<T> OrderBy<TKey>(Expression<Func<T, TKey>> key) =>
        Sorted(Steps with { Order = [] }, key, descending: false);

    /// <summary>Sorts by a property from the highest down, in place of any earlier order.</summary>
    public RecordQuery<T> OrderByDescending<TKey>(Expression<Func<T, TKey>> key) =>
        Sorted(Steps with { Order = [] }, key, descending: true);

    /// <summary>Breaks the ties of the order so far.</summary>
    public RecordQuery<T> ThenBy<TKey>(Expression<Func<T, TKey>> key) => Sorted(Steps, key, descending: false);

    /// <summary>Breaks the ties of the order so far, from the highest down.</summary>
    public RecordQuery<T> ThenByDescending<TKey>(Expression<Func<T, TKey>> key) => Sorted(Steps, key, descending: true);

    /// <summary>Puts the records that lack a sorted value before those that have it, whatever the direction.</summary>
    public RecordQuery<T> NullsFirst() => With(Steps with { Nulls = Nulls.First });

    /// <summary>Puts the records that lack a sorted value after those that have it, whatever the direction.</summary>
    public RecordQuery<T> NullsLast() => With(Steps with { Nulls = Nulls.Last });

    /// <summary>One page: the first, or the one that an earlier page's cursor leads to.</summary>
    public Task<RecordPage<T>> PageAsync(int limit = 100, string? cursor = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        return ReadAsync(new Paging(limit, Cursor: cursor), cancellationToken);
    }

    /// <summary>Every match, as of one moment. For more than the scan limit allows, use <see cref="StreamAsync"/>.</summary>
    public async Task<IReadOnlyList<T>> ToListAsync(CancellationToken cancellationToken = default) =>
        RecordPage<T>.Of(await Context.ReadAsync(Steps.AllAsync, cancellationToken).ConfigureAwait(false), Map.Read).Items;

    /// <summary>At most <paramref name="limit"/> matches. Those before the offset are read too, so cursors cost less.</summary>
    public async Task<IReadOnlyList<T>> ToListAsync(int limit, int offset = 0, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        return (await ReadAsync(new Paging(limit, offset), cancellationToken).ConfigureAwait(false)).Items;
    }

    /// <summary>The first match, or null if there is none.</summary>
    public async Task<T?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) =>
        await ToListAsync(limit: 1, offset: 0, cancellationToken).ConfigureAwait(false) is [var first] ? first : null;

    /// <summary>Every match, a page at a time. Outside a transaction, writes can come between the pages.</summary>
    public async IAsyncEnumerable<T> StreamAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var pageSize = Math.Clamp(Context.Session.Engine.Limits.MaxScannedRows / 2, 1, StreamedAtOnce);
        string? cursor = null;
        do
        {
            var page = await PageAsync(pageSize, cursor, cancellationToken).ConfigureAwait(false);
            foreach (var record in page.Items)
            {
                yield return record;
            }

            cursor = page.NextCursor;
        }
        while (cursor is not null);
    }

    private RecordQuery<T> With(QuerySteps steps) => new(Context, Map, steps);

    private RecordQuery<T> Sorted(QuerySteps steps, LambdaExpression key, bool descending)
    {
        ArgumentNullException.ThrowIfNull(key);
        var name = LambdaFields.RequirePath(key.Body, key.Parameters[0]).Name;
        var engine = Context.Session.Engine;
        var path = FieldPath.Read(engine.Schema, Map.Schema, name, Quote.Shorten(name), engine.Limits);
        return With(steps with { Order = steps.Order.Add(SortKey.Of(path, descending, nameof(key))) });
    }

    private async Task<RecordPage<T>> ReadAsync(Paging paging, CancellationToken cancellationToken) => RecordPage<T>.Of(
        await Context.ReadAsync(work => Steps.PageAsync(work, paging), cancellationToken).ConfigureAwait(false), Map.Read);
}
