using Azure;
using Azure.Data.Tables;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>Sends one batch, again if need be, until the service has applied or refused it.</summary>
internal sealed class TableBatch(TableClient table, string partition, IReadOnlyList<RowWrite> writes)
{
    private const string TableNotFound = "TableNotFound";
    private const string AlreadyExists = "EntityAlreadyExists";

    private static readonly string[] KeyOnly = [nameof(ITableEntity.RowKey)];

    private List<RowWrite> remaining = [.. writes];

    public async Task<WriteResult> SendAsync()
    {
        var retries = 0;
        while (remaining.Count > 0)
        {
            try
            {
                var actions = remaining.Select(write => RowEntity.ToAction(partition, write)).ToList();
                var replies = await table.SubmitTransactionAsync(actions);
                return new WriteResult(Applied: true, writes[0].Kind == RowWriteKind.Delete ? null : ETagOf(replies.Value[0]));
            }
            catch (RequestFailedException error) when (error.ErrorCode == TableNotFound)
            {
                if (retries == StorageRetries.Retries)
                {
                    throw new StoreUnavailableException($"The table '{table.Name}' was made but cannot be used yet.", error);
                }

                await Task.Delay(StorageRetries.FirstDelay * (1 << retries++));
                await table.CreateIfNotExistsAsync();
            }
            catch (RequestFailedException error) when (MayBeAWrongHint(error))
            {
                remaining = remaining.ConvertAll(write => write with { IsLikelyNew = null });
            }
            catch (RequestFailedException error) when (error.Status == 412 || error.ErrorCode == AlreadyExists)
            {
                return WriteResult.Refused;
            }
            catch (RequestFailedException error) when (error.Status == 404)
            {
                if (!await DropMissingDeletesAsync((error as TableTransactionFailedException)?.FailedTransactionActionIndex))
                {
                    return WriteResult.Refused;
                }
            }
        }

        return new WriteResult(Applied: true, ETag: null);
    }

    private static string? ETagOf(Response reply) => reply.Headers.TryGetValue("ETag", out var etag) ? etag : null;

    private static bool IsPlainDelete(RowWrite write) => write is { Kind: RowWriteKind.Delete, ETag: null };

    private bool MayBeAWrongHint(RequestFailedException error) =>
        (error.Status == 404 || error.ErrorCode == AlreadyExists)
        && (error is TableTransactionFailedException { FailedTransactionActionIndex: { } index }
            ? remaining[index].IsLikelyNew is not null
            : remaining.Exists(write => write.IsLikelyNew is not null));

    /// <summary>
    /// Drops deletes of rows that do not exist: Azure fails a whole batch for one, and names only the first. Conditional writes
    /// are never dropped, so sending the rest is safe even if an earlier try was applied and its reply was lost.
    /// </summary>
    /// <returns>False if the missing row is one that the batch has a condition on.</returns>
    private async Task<bool> DropMissingDeletesAsync(int? failedIndex)
    {
        failedIndex ??= remaining.Count == 1 ? 0 : null;
        var failed = failedIndex is { } index ? remaining[index] : (RowWrite?)null;
        if (failed is { } write && !IsPlainDelete(write))
        {
            return false;
        }

        var keys = remaining.Where(IsPlainDelete).Select(delete => delete.Key).ToList();
        var found = await Task.WhenAll(keys.Select(async key => key != failed?.Key && await ExistsAsync(key)));
        var missing = keys.Where((_, position) => !found[position]).ToHashSet();
        return remaining.RemoveAll(delete => missing.Contains(delete.Key)) > 0;
    }

    private async Task<bool> ExistsAsync(string key) =>
        (await table.GetEntityIfExistsAsync<TableEntity>(partition, key, KeyOnly)).HasValue;
}
