using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Finds all of a query's records, in whatever order is cheapest.</summary>
internal static class Matches
{
    /// <exception cref="QueryTooExpensiveException">It takes more rows than the scan limit.</exception>
    public static async IAsyncEnumerable<StoredRecord> ReadAsync(TableView table, Query query)
    {
        var (reading, plan, firstPage) = (query, Plan.Nothing, TableLimits.PageRows);
        if (query.CrossesRelations)
        {
            // Records that have been handed on cannot be taken back, so a count first finds the plan that finishes.
            var binder = new RelationBinder(table);
            await CountAsync(query, binder).ConfigureAwait(false);
            (reading, plan, _, firstPage) = binder.Winner!;
        }
        else
        {
            plan = PlanFor(table, query);
        }

        var reader = new SourceReader(table, reading, plan, table.Limits.MaxScannedRows);
        await foreach (var record in ReadAsync(new Attempt(reading, plan, reader, firstPage)).ConfigureAwait(false))
        {
            yield return record;
        }

        ThrowIfExhausted(table, query, reader);
    }

    /// <summary>The matches that one attempt finds. They are all there are only if its reader is not exhausted.</summary>
    public static async IAsyncEnumerable<StoredRecord> ReadAsync(Attempt attempt)
    {
        var (_, plan, reader, firstPage) = attempt;
        var seen = plan.MayRepeat ? new HashSet<string>() : null;
        foreach (var sources in plan.Sources.Chunk(Transaction.ReadWidth))
        {
            // Most sources of a plan that has many are short, so their first pages are read side by side.
            var streams = Array.ConvertAll(sources, source => reader.ReadAsync(source, firstPage).GetAsyncEnumerator());
            var hasFirst = await streams.ReadEachAsync(stream => stream.MoveNextAsync()).ConfigureAwait(false);
            foreach (var (index, stream) in streams.Index())
            {
                for (var has = hasFirst[index]; has; has = await stream.MoveNextAsync().ConfigureAwait(false))
                {
                    if (seen?.Add(stream.Current.Record.Id) is not false)
                    {
                        yield return stream.Current.Record;
                    }
                }
            }
        }
    }

    /// <summary>Counts the matches of a query that crosses relations.</summary>
    public static ValueTask<long> CountAsync(Query query, RelationBinder binder) =>
        binder.RunAsync(query, isPaged: false, attempt => ReadAsync(attempt).LongCountAsync());

    public static async ValueTask<long> CountAsync(TableView table, Query query)
    {
        if (query.CrossesRelations)
        {
            return await CountAsync(query, new RelationBinder(table)).ConfigureAwait(false);
        }

        if (query.Filter == Filter.All && query.Reach == Filter.All && query.Sieve is null)
        {
            return query.Members?.Sum(member => table.Transaction.Count(member.Schema.Name))
                ?? table.Transaction.Count(query.Schema.Name);
        }

        var plan = PlanFor(table, query);
        if (plan.Residual != Filter.All || plan.MayRepeat || query.Sieve is not null)
        {
            return await ReadAsync(table, query).LongCountAsync().ConfigureAwait(false);
        }

        // Every row is a match, so the large records that some point to need not be read.
        var reader = new SourceReader(table, query, plan, table.Limits.MaxScannedRows);
        var counts = await plan.Sources.ReadEachAsync(source => reader.ReadRowsAsync(source, TableLimits.PageRows)
            .AggregateAsync(0L, (count, rows) => count + rows.Count)).ConfigureAwait(false);
        ThrowIfExhausted(table, query, reader);
        return counts.Sum();
    }

    private static Plan PlanFor(TableView table, Query query)
    {
        var plan = query.Plans(table, order: null)[0];
        return plan.Narrowness == 0 && query.RecordCount(table) > table.Limits.MaxScannedRows
            ? throw QueryExplanation.TooExpensive(table, query, isPaged: false)
            : plan;
    }

    private static void ThrowIfExhausted(TableView table, Query query, SourceReader reader)
    {
        if (reader.IsExhausted)
        {
            throw QueryExplanation.TooExpensive(table, query, isPaged: false);
        }
    }
}
