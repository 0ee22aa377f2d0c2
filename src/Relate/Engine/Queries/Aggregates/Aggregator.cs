using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Folds a query's records into totals as they stream by.</summary>
internal sealed class Aggregator(TableView table, Query query, Aggregation aggregation)
{
    /// <summary>About the length of a row of the reply, apart from its texts.</summary>
    private const int RowLength = 32;

    private readonly AggregateResult result = new(aggregation);

    /// <summary>A reply for one key names each group once for every measure, and a row names its group once.</summary>
    private readonly int timesNamed = aggregation.GroupBy.Count == 1 ? aggregation.Paths.Count() : 1;

    private long heldText;

    public async ValueTask<AggregateResult> RunAsync()
    {
        if (!aggregation.Paths.Any())
        {
            result.Total.Count = await Matches.CountAsync(table, query).ConfigureAwait(false);
            return result;
        }

        var crossesRefs = aggregation.Paths.Any(path => !path.IsOwn);
        await foreach (var records in Matches.ReadAsync(table, query).Chunk(Query.FollowedAtOnce).ConfigureAwait(false))
        {
            if (crossesRefs)
            {
                Array.ForEach(await records.ReadEachAsync(ReadAsync).ConfigureAwait(false), Add);
                continue;
            }

            foreach (var record in records)
            {
                Add(await ReadAsync(record).ConfigureAwait(false));
            }
        }

        return result;
    }

    private async ValueTask<(Value[] Keys, Sample Sample)> ReadAsync(StoredRecord record)
    {
        var keys = new Value[aggregation.GroupBy.Count];
        for (var index = 0; index < keys.Length; index++)
        {
            keys[index] = await ValueOfAsync(aggregation.GroupBy[index].Path, record).ConfigureAwait(false);
        }

        return (keys, new Sample(
            await ValueOfAsync(aggregation.Sum, record).ConfigureAwait(false),
            await ValueOfAsync(aggregation.Average, record).ConfigureAwait(false),
            Spell(aggregation.Min, await ValueOfAsync(aggregation.Min, record).ConfigureAwait(false)),
            Spell(aggregation.Max, await ValueOfAsync(aggregation.Max, record).ConfigureAwait(false))));

        static Spelled Spell(FieldPath? path, Value value) => path is null ? default : Spelled.Of(path.Field.Type, value);
    }

    private ValueTask<Value> ValueOfAsync(FieldPath? path, StoredRecord record) =>
        path is null ? new(Value.Missing) : query.ReadPath!(path, record);

    private void Add((Value[] Keys, Sample Sample) read)
    {
        result.Total.Add(read.Sample);
        if (read.Keys.Length > 0)
        {
            AddToGroups(read.Keys, from: 0, read.Sample);
        }
    }

    /// <summary>
    /// Turns the record's values into its groups, one key after another. A record with arrays is in a group for each combination
    /// of their items.
    /// </summary>
    private void AddToGroups(Value[] keys, int from, Sample sample)
    {
        if (from == keys.Length)
        {
            AddToGroup(keys, sample);
        }
        else if (aggregation.GroupBy[from] is { Path.Field.IsMany: false } single)
        {
            keys[from] = Note(from, single.GroupOf(keys[from]));
            AddToGroups(keys, from + 1, sample);
        }
        else
        {
            table.Transaction.CancellationToken.ThrowIfCancellationRequested();
            foreach (var group in aggregation.GroupBy[from].GroupsOf(keys[from]))
            {
                AddToGroups([.. keys.AsSpan(..from), Note(from, group), .. keys.AsSpan((from + 1)..)], from + 1, sample);
            }
        }
    }

    /// <summary>Keeps a group's spelling for the reply, and gives the value that its records share.</summary>
    private Value Note(int key, Spelled group)
    {
        Hold(result.Name(key, group));
        return group.Compared;
    }

    private void AddToGroup(Value[] keys, Sample sample)
    {
        var group = result.Group(keys);
        var before = group.TextLength;
        group.Add(sample);
        Hold(group.TextLength - before);
        if (group.Count == 1)
        {
            Hold((keys.Sum(key => key.TextLength) * timesNamed) + (keys.Length > 1 ? RowLength : 0));
        }
    }

    /// <summary>Counts the text kept in memory, and refuses too much. The scan limit bounds only the number of values.</summary>
    private void Hold(int length)
    {
        if ((heldText += length) > table.Limits.MaxReplyBytes / sizeof(char))
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxReplyBytes),
                $"The texts of this aggregate take more than {table.Limits.MaxReplyBytes} bytes. Narrow it with a filter");
        }
    }
}
