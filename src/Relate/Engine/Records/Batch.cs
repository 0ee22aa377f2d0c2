using System.Text.Json;
using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Several writes in one unit of work. A refusal carries the position of the operation at fault.</summary>
internal static class Batch
{
    /// <summary>Reads <c>{"operations": [...]}</c>.</summary>
    public static IReadOnlyList<BatchOperation> Read(JsonElement json, RelateSchema schema, RelateLimits limits)
    {
        var items = InputNode.Read(json, node =>
        {
            node.HasOnly("operations");
            var operations = node["operations"].Required();
            CheckSize(operations.Json.ValueKind == JsonValueKind.Array ? operations.Json.GetArrayLength() : 0, limits);
            return operations.Items();
        });

        var batch = new List<BatchOperation>(items.Count);
        try
        {
            items.ForEach(item => batch.Add(BatchOperation.Read(item.Json, schema)));
        }
        catch (RelateException error)
        {
            error.Index = batch.Count;
            throw;
        }

        return batch;
    }

    /// <summary>
    /// Runs the writes in order, and returns each one's record, or null for a delete. <paramref name="maxReplyBytes"/> bounds the
    /// results, which hold a record once for each operation on it.
    /// </summary>
    public static async ValueTask<StoredRecord?[]> RunAsync(
        UnitOfWork work, IReadOnlyList<BatchOperation> operations, long maxReplyBytes = long.MaxValue)
    {
        CheckSize(operations.Count, work.Limits);
        await operations.ReadEachAsync(operation => ReadAheadAsync(work, operation.Input)).ConfigureAwait(false);

        var results = new StoredRecord?[operations.Count];
        var bytes = 0L;
        for (var index = 0; index < results.Length; index++)
        {
            try
            {
                work.Refs.Operation = index;
                results[index] = await operations[index].ApplyAsync(work).ConfigureAwait(false);
                if ((bytes += results[index]?.Json.Length ?? 0) > maxReplyBytes)
                {
                    throw new LimitExceededException(
                        nameof(RelateLimits.MaxReplyBytes), $"The results take more than {maxReplyBytes} bytes. Do it in parts");
                }
            }
            catch (RelateException error) when (error is not StoreUnavailableException)
            {
                error.Index ??= index;
                throw;
            }
        }

        work.Refs.Operation = null;
        await work.SettleAsync().ConfigureAwait(false);
        return results;
    }

    private static void CheckSize(int operations, RelateLimits limits)
    {
        if (operations > limits.MaxBatchOperations)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxBatchOperations),
                $"The batch has {operations} operations, and at most {limits.MaxBatchOperations} are allowed",
                "operations");
        }
    }

    /// <summary>Writes go one after another, so the rows that they will ask for are first fetched side by side.</summary>
    private static async ValueTask<bool> ReadAheadAsync(UnitOfWork work, RecordInput input)
    {
        if (input.Id is { } id)
        {
            await work.UncheckedRows.FindAsync(input.Schema, id).ConfigureAwait(false);
        }

        foreach (var index in work.Stored(input.Schema).Indexes.Where(index => index is { IsUnique: true, IsReady: true }))
        {
            var given = input.Values.Where(pair => !pair.Value.IsBlank && index.Columns.Any(column => column.Is(pair.Key)))
                .ToList();
            if (given.Count == index.Columns.Count)
            {
                var sameKey = Filter.And([.. given.Select(pair => Filter.Equal(pair.Key, pair.Value))]);
                await work.UncheckedRows.MatchAsync(input.Schema, sameKey).AnyAsync().ConfigureAwait(false);
            }
        }

        return true;
    }
}
