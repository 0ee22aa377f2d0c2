using Relate.Storage;

namespace Relate.Engine;

/// <summary>Reads one page of a query by one plan.</summary>
internal sealed class PageReader(TableView table, Query query, Position? after, SourceReader reader)
{
    /// <summary>When two plans compete, how many rows each may read on trial, besides those for the page.</summary>
    private const int TrialRows = 2000;

    /// <summary>The records to skip, the page, and one more that shows whether any follow.</summary>
    private readonly int wanted = (int)Math.Min((long)query.Offset + query.Limit + 1, int.MaxValue);

    /// <exception cref="QueryTooExpensiveException">No plan gets there within the scan limit.</exception>
    public static ValueTask<RecordPage> ReadAsync(TableView table, Query query) =>
        ReadAsync(table, query, query.CrossesRelations ? new RelationBinder(table) : null);

    /// <summary>A query that crosses relations needs a <paramref name="binder"/>, which chooses the plans to try.</summary>
    public static async ValueTask<RecordPage> ReadAsync(TableView table, Query query, RelationBinder? binder)
    {
        var after = await Cursor.ReadAsync(table, query).ConfigureAwait(false);
        if (query.Limit == 0)
        {
            return RecordPage.Empty;
        }

        var page = binder is null
            ? await ReadByPlansAsync(table, query, after).ConfigureAwait(false)
            : (await binder.RunAsync(query, isPaged: true, ReadAttemptAsync).ConfigureAwait(false))!;
        var last = page.HasMore ? await query.PositionOfAsync(page.Records[^1]).ConfigureAwait(false) : null;
        return new RecordPage(page.Records, last is null ? null : Cursor.Write(table, query, last));

        ValueTask<PageBuilder?> ReadAttemptAsync(Attempt attempt) =>
            new PageReader(table, attempt.Query, after, attempt.Reader).ReadMergedAsync(attempt);
    }

    private static async ValueTask<PageBuilder> ReadByPlansAsync(TableView table, Query query, Position? after)
    {
        foreach (var (plan, maxRows) in Attempts(table, query, table.Limits.MaxScannedRows))
        {
            var attempt = new PageReader(table, query, after, new SourceReader(table, query, plan, maxRows));
            if (await attempt.ReadAsync(plan).ConfigureAwait(false) is { } page)
            {
                return page;
            }
        }

        throw QueryExplanation.TooExpensive(table, query, isPaged: true);
    }

    /// <summary>
    /// The plans to try, each with the rows that it may read. For "stage = won, by value", the index on stage is faster if few
    /// deals are won, and the index on value if many are. Only reading shows which, so each gets a short trial first.
    /// </summary>
    private static IEnumerable<(Plan Plan, int MaxRows)> Attempts(TableView table, Query query, int maxRows)
    {
        var plans = query.Plans(table, query.Order);
        var trial = TrialRows + (long)query.Offset + query.Limit;
        int[] budgets = plans.Count > 1 && trial < maxRows ? [(int)trial, maxRows] : [maxRows];
        return
            from budget in budgets
            from plan in plans
            where plan.IsOrdered || plan.Narrowness > 0 || query.RecordCount(table) <= budget
            select (plan, budget);
    }

    /// <summary>
    /// A bound relation can give a plan hundreds of sources. If each is in order, they are merged as they are read.
    /// </summary>
    private ValueTask<PageBuilder?> ReadMergedAsync(Attempt attempt)
    {
        var sources = attempt.Plan.Sources.Select(source => new OrderedSource(source, query.Order)).ToList();
        return sources.Count > 0 && sources.TrueForAll(source => source.IsStrict)
            ? ReadInOrderAsync(MergedSources.ReadAsync(
                reader, sources.ConvertAll(source => source.After(after)), query.Order, attempt.FirstPage))
            : ReadAsync(attempt.Plan);
    }

    /// <returns>Null if the plan ran out of rows.</returns>
    private async ValueTask<PageBuilder?> ReadAsync(Plan plan)
    {
        if (plan.Sources is [var only] && new OrderedSource(only, query.Order) is { IsStrict: true } strict)
        {
            return await ReadInOrderAsync(reader.ReadAsync(strict.After(after), wanted)).ConfigureAwait(false);
        }

        var first = new FirstRecords(query, wanted);
        await plan.Sources.ReadEachAsync(source => OfferAsync(new OrderedSource(source, query.Order), first))
            .ConfigureAwait(false);
        return reader.IsExhausted ? null : await first.TakeAsync(table).ConfigureAwait(false);
    }

    /// <summary>For hits that are in the query's order already. No record is parsed unless the filter needs it.</summary>
    private async ValueTask<PageBuilder?> ReadInOrderAsync(IAsyncEnumerable<Hit> hits)
    {
        var page = new PageBuilder(query);
        var matched = 0;
        await foreach (var hit in hits.ConfigureAwait(false))
        {
            if (++matched > query.Offset && !page.TryAdd(hit.Record))
            {
                return page;
            }
        }

        return reader.IsExhausted ? null : page;
    }

    private async ValueTask<bool> OfferAsync(OrderedSource source, FirstRecords first)
    {
        var matched = 0;
        string? lastGroup = null;
        var firstPage = source.IsOrdered ? wanted : TableLimits.PageRows;
        var hits = reader.ReadAsync(source.After(after), firstPage);
        await foreach (var hit in (query.Order.Paths.Count == 0 ? hits : FollowRefsAsync(hits)).ConfigureAwait(false))
        {
            if (lastGroup is not null && !hit.Key.StartsWith(lastGroup, StringComparison.Ordinal))
            {
                break;
            }

            var position = hit.Position ?? query.Order.PositionOf(hit.Record);
            if (after is not null && query.Order.Compare(position, after) <= 0)
            {
                continue;
            }

            first.Offer(position, hit.Record);
            if (source.IsOrdered && ++matched == wanted && (lastGroup = source.GroupOf(position)) is null)
            {
                break;
            }
        }

        return true;
    }

    /// <summary>Gives each hit its position in an order that has paths, reading several targets side by side.</summary>
    private async IAsyncEnumerable<Hit> FollowRefsAsync(IAsyncEnumerable<Hit> hits)
    {
        await foreach (var some in hits.Chunk(Query.FollowedAtOnce).ConfigureAwait(false))
        {
            var positions = await some.ReadEachAsync(hit => query.PositionOfAsync(hit.Record)).ConfigureAwait(false);
            foreach (var (hit, position) in some.Zip(positions))
            {
                yield return hit with { Position = position };
            }
        }
    }
}
