using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Folds a query's records into totals as they stream by.</summary>
internal sealed class Aggregator(UnitOfWork work, Aggregation aggregation)
{
    private const int RecordsAtOnce = 64;

    private readonly FieldPath[] crossing = [.. aggregation.Paths.Where(path => path.Via is not null).Distinct()];

    /// <summary>The value at the far end of each path, by the id that its ref holds.</summary>
    private readonly Dictionary<(FieldPath Path, string Id), Value> reached = [];

    private long heldText;

    public static async ValueTask<AggregateResult> RunAsync(UnitOfWork work, Query query, Aggregation aggregation)
    {
        var result = new AggregateResult(aggregation);
        if (!aggregation.Paths.Any())
        {
            result.Total.Count = await Matches.CountAsync(work.Table, query).ConfigureAwait(false);
            return result;
        }

        work.Access.RequireVisible(query.Schema, aggregation.Paths.Select(path => path.Via ?? path.Field));
        var aggregator = new Aggregator(work, aggregation);
        foreach (var path in aggregator.crossing)
        {
            work.Access.Require(path.Owner, Operation.Get);
            work.Access.RequireVisible(path.Owner, [path.Field]);
        }

        await foreach (var records in Matches.ReadAsync(work.Table, query).Chunk(RecordsAtOnce).ConfigureAwait(false))
        {
            await aggregator.CrossRefsAsync(records).ConfigureAwait(false);
            Array.ForEach(records, record => aggregator.Add(record, result));
        }

        return result;
    }

    private void Add(StoredRecord record, AggregateResult result)
    {
        var sample = new Sample(
            ValueOf(aggregation.Sum, record),
            ValueOf(aggregation.Average, record),
            ValueOf(aggregation.Min, record),
            ValueOf(aggregation.Max, record));
        result.Total.Add(sample);
        if (aggregation.GroupBy is not null)
        {
            var key = ValueOf(aggregation.GroupBy, record);
            var group = result.Group(key);
            var before = group.Min.TextLength + group.Max.TextLength;
            group.Add(sample);

            // The reply names a group once for each measure.
            Hold(group.Count == 1 ? key.TextLength * aggregation.Paths.Count() : 0);
            Hold(group.Min.TextLength + group.Max.TextLength - before);
        }
    }

    /// <summary>Counts the text kept in memory, and refuses too much. The scan limit bounds only the number of values.</summary>
    private void Hold(int length)
    {
        if ((heldText += length) > work.Limits.MaxReplyBytes / sizeof(char))
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxReplyBytes),
                $"The texts of this aggregate take more than {work.Limits.MaxReplyBytes} bytes. Narrow it with a filter");
        }
    }

    private Value ValueOf(FieldPath? path, StoredRecord record) => path switch
    {
        null => Value.Missing,
        { Via: null } => record.Comparable(path.Field),
        _ => record[path.Via] is { Kind: ValueKind.Text } id ? reached[(path, id.Text)] : Value.Missing,
    };

    private async ValueTask CrossRefsAsync(StoredRecord[] records)
    {
        var unread = (
            from path in crossing
            from id in records.Select(record => record[path.Via!])
            where id.Kind == ValueKind.Text && !reached.ContainsKey((path, id.Text))
            select (Path: path, Id: id.Text)).Distinct().ToList();
        var values = await unread.ReadEachAsync(end => ReadAsync(end.Path, end.Id)).ConfigureAwait(false);
        foreach (var (end, value) in unread.Zip(values))
        {
            reached[end] = value;
            Hold(value.TextLength);
        }
    }

    /// <summary>A record that the caller may not see counts as one that is not there.</summary>
    private async ValueTask<Value> ReadAsync(FieldPath path, string id) =>
        (await work.Reader.FindAsync(path.Owner, id).ConfigureAwait(false))?.Comparable(path.Field) ?? Value.Missing;
}
