using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>One plan of a query, with its reader. The query has only bound terms, and a sieve for any others.</summary>
internal sealed record Attempt(Query Query, Plan Plan, SourceReader Reader, int FirstPage);

/// <summary>
/// Answers a query that crosses relations. There are two ways to settle <c>project.status = active</c>. From the far end: find
/// the active projects, and bind the term to <c>project in (...)</c>, which an index serves. From the row: read the issues in
/// order, and follow each one's ref. The first is faster if few projects are active and the second if many are, and only reading
/// shows which. So the two take turns, each time with about four times the rows, until one finishes. A turn reads again what
/// the one before read, but gets it from the transaction's memory.
/// </summary>
internal sealed class RelationBinder
{
    /// <summary>What a query that is not paged is taken to want at first.</summary>
    private const int UnpagedRows = 200;

    private const int LeastRows = 16;

    /// <summary>About how many rows of a scan cost as much as a read of one record or one short range.</summary>
    private const int RowsWorthARead = 4;

    private readonly TableView table;
    private readonly Dictionary<Crossing, Filter> bound = [];
    private readonly RowFollower follower;

    /// <summary>The rows of a trial's first read. It is the same in every turn, so that each asks for the same pages.</summary>
    private int firstPage;

    /// <summary>What the far ends may still read together in this turn.</summary>
    private int farRowsLeft;

    public RelationBinder(TableView table)
    {
        this.table = table;
        follower = new RowFollower(table, bound);
    }

    /// <summary>The attempt that gave the answer, once there is one.</summary>
    public Attempt? Winner { get; private set; }

    private int MaxRows => table.Limits.MaxScannedRows;

    /// <summary>A test for records that come from elsewhere, such as a static list. Calls may run in parallel.</summary>
    public static Func<StoredRecord, ValueTask<bool>> TestFor(TableView table, Query query)
    {
        var (filter, binder) = (Filter.And(query.Filter, query.Reach), new RelationBinder(table));
        binder.follower.Allow(binder.MaxRows);
        return async record => await binder.follower.MatchesAsync(filter, record).ConfigureAwait(false) is var isMatch
            && !binder.follower.IsExhausted
                ? isMatch
                : throw new QueryTooExpensiveException(binder.MaxRows, "Narrow it with a filter on the records' own fields.");
    }

    public bool IsBound(Crossing term) => bound.ContainsKey(term);

    /// <summary>The query with each crossing whose far end is known replaced by its plain filter.</summary>
    public Query Bind(Query query) => query.WithTerms(Bind);

    /// <summary>Calls <paramref name="read"/> for one attempt after another, and gives the first result that is whole.</summary>
    /// <exception cref="QueryTooExpensiveException">Neither way gets there within the scan limit.</exception>
    public async ValueTask<T> RunAsync<T>(Query query, bool isPaged, Func<Attempt, ValueTask<T>> read)
    {
        firstPage = (int)Math.Clamp(isPaged ? (long)query.Offset + query.Limit + 1 : UnpagedRows, LeastRows, int.MaxValue);

        // Each turn ends where one of the reader's growing pages does, so that no page is fetched only to be thrown away.
        for (long rows = firstPage; ;)
        {
            rows = Math.Min((rows * SourceReader.PageGrowth) + firstPage, MaxRows);
            farRowsLeft = MaxRows;
            await BindFarEndsAsync(query, (int)rows).ConfigureAwait(false);
            foreach (var attempt in Attempts(query, isPaged ? query.Order : null, (int)rows))
            {
                follower.Allow((int)rows);
                var result = await read(attempt).ConfigureAwait(false);
                if (IsWhole(attempt))
                {
                    // Whoever reads the winner again finds every verdict kept, and must not be cut short.
                    follower.Allow(MaxRows);
                    Winner = attempt;
                    return result;
                }
            }

            if (rows == MaxRows)
            {
                throw QueryExplanation.TooExpensive(table, Bind(query), isPaged);
            }
        }
    }

    private Filter Bind(Filter filter) =>
        filter.Bind(term => term is Crossing crossing ? bound.GetValueOrDefault(crossing, term) : term);

    private bool IsWhole(Attempt attempt) => !attempt.Reader.IsExhausted && !follower.IsExhausted;

    private async ValueTask BindFarEndsAsync(Query query, int rows)
    {
        // For a record or two that are asked for by key, following their relations is the shortest way.
        var isLookup = query.WithBoundTerms(term => term).Plans(table, order: null)[0] is { Narrowness: Plan.ByKey } own
            && own.Sources.Count <= Transaction.ReadWidth;
        if (isLookup && rows < MaxRows && rows <= firstPage * (SourceReader.PageGrowth + 1L))
        {
            return;
        }

        foreach (var term in query.Crossings.Where(term => !IsBound(term) && !term.IsFromRowOnly))
        {
            await BindFarEndsAsync(term.Far, rows).ConfigureAwait(false);
            await TryBindAsync(term, rows).ConfigureAwait(false);
        }
    }

    private async ValueTask TryBindAsync(Crossing term, int rows)
    {
        foreach (var attempt in Attempts(term.Far, order: null, rows).TakeWhile(_ => farRowsLeft > 0))
        {
            var allowed = Math.Min(rows, farRowsLeft);
            follower.Allow(allowed);
            var values = await Matches.ReadAsync(attempt).SelectMany(term.ValuesOf).ToHashSetAsync().ConfigureAwait(false);
            farRowsLeft -= attempt.Reader.RowsRead + allowed - follower.RowsLeft;
            if (IsWhole(attempt))
            {
                bound[term] = term.BoundTo(values);
                return;
            }
        }
    }

    /// <summary>The plans that could finish within so many rows, the most promising first.</summary>
    private IEnumerable<Attempt> Attempts(Query query, Ordering? order, int rows)
    {
        var unbound = Bind(query).UnboundTerms;
        var sieve = unbound == Filter.All ? query.Sieve : SieveFor(unbound, query.Sieve);

        // The planner has no statistics to choose between an index on a bound term and one on the query's own terms.
        Query[] readings =
        [
            query.WithTerms(term => term.IsBound ? Filter.Unindexed(term) : Bind(term)),
            Bind(query),
            query.WithTerms(term => term.IsBound ? term : Bind(term) is { IsBound: true } plain ? Filter.Unindexed(plain) : term),
        ];
        var plans = readings.Select(reading => reading.WithBoundTerms(term => term) with { Sieve = sieve })
            .SelectMany(reading => reading.Plans(table, order), (reading, plan) => (Query: reading, Plan: plan))
            .OrderBy(choice => choice.Plan.Sources.Count > Transaction.ReadWidth)
            .ThenByDescending(choice => choice.Plan.Narrowness)
            .DistinctBy(choice => (choice.Plan.Sources.Count, choice.Plan.Sources is [var first, ..] ? first.Range : default));
        foreach (var (reading, plan) in plans)
        {
            // The size of a scan is known, so it is never started in vain. With no relation to follow, it is cheap as well.
            var isScan = plan.Narrowness == 0 && (order is null || !plan.IsOrdered);
            var allowed = isScan && sieve is null ? (int)Math.Min((long)rows * RowsWorthARead, MaxRows) : rows;
            var least = isScan ? reading.RecordCount(table) : plan.Sources.Count * (rows < MaxRows ? RowsWorthARead : 0L);
            if (least <= allowed)
            {
                var reader = new SourceReader(table, reading, plan, allowed) { IsTrial = allowed < MaxRows };
                yield return new Attempt(reading, plan, reader, isScan ? TableLimits.PageRows : firstPage);
            }
        }
    }

    private Func<StoredRecord, ValueTask<bool>> SieveFor(Filter unbound, Func<StoredRecord, ValueTask<bool>>? own) =>
        async record => await follower.MatchesAsync(unbound, record).ConfigureAwait(false)
            && (own is null || await own(record).ConfigureAwait(false));
}
