using Azure;
using Azure.Data.Tables;
using Relate.Storage;

namespace Relate.AzureServices;

/// <summary>The table port on Table Storage. A table that does not exist reads as empty, and the first write makes it.</summary>
internal sealed class AzureTableStore(TableClient table) : ITableStore
{
    /// <summary>How many rows of the largest size fill a page, and so how many are fetched whole at a time.</summary>
    private const int LongRowsAtOnce = (TableLimits.PageBytes / TableLimits.ValueBytes) + 1;

    public async ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken)
    {
        try
        {
            var entity = await table.GetEntityIfExistsAsync<TableEntity>(partition, key, cancellationToken: cancellationToken);
            return entity.HasValue ? RowEntity.ToRow(entity.Value!) : null;
        }
        catch (Exception error) when (StorageFaults.Translate(error, cancellationToken) is { } unavailable)
        {
            throw unavailable;
        }
    }

    public async ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        try
        {
            return range.IsEmpty
                ? new RowPage([], HasMore: false)
                : await QueryAsync(partition, range, limit, cancellationToken);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return new RowPage([], HasMore: false);
        }
        catch (Exception error) when (StorageFaults.Translate(error, cancellationToken) is { } unavailable)
        {
            throw unavailable;
        }
    }

    public async ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes)
    {
        try
        {
            return await new TableBatch(table, partition, writes).SendAsync();
        }
        catch (Exception error) when (StorageFaults.Translate(error, CancellationToken.None) is { } unavailable)
        {
            throw unavailable;
        }
    }

    public async ValueTask<bool> AnnotateAsync(string partition, string key, string note)
    {
        try
        {
            await table.UpdateEntityAsync(RowEntity.WithNote(partition, key, note), ETag.All, TableUpdateMode.Merge);
            return true;
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return false;
        }
        catch (Exception error) when (StorageFaults.Translate(error, CancellationToken.None) is { } unavailable)
        {
            throw unavailable;
        }
    }

    /// <summary>
    /// Reads until the page is full or there is no continuation token; Azure may send an empty page before the end. Azure limits
    /// a page by rows, not bytes, so the query asks only for each row's first property, and long rows are then fetched whole
    /// until the byte limit is reached.
    /// </summary>
    private async Task<RowPage> QueryAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken)
    {
        var filter = RangeFilter.For(partition, range);
        var rows = new List<Row>();
        var bytes = 0L;
        string? token = null;
        do
        {
            var wanted = Math.Min(limit - rows.Count, TableLimits.PageRows);
            var page = await table.QueryAsync<TableEntity>(filter, wanted, RowEntity.Start, cancellationToken)
                .AsPages(token, wanted)
                .FirstAsync(cancellationToken);
            foreach (var starts in page.Values.Chunk(LongRowsAtOnce))
            {
                if (bytes > TableLimits.PageBytes)
                {
                    return new RowPage(rows, HasMore: true);
                }

                foreach (var row in (await Task.WhenAll(starts.Select(CompleteAsync))).OfType<Row>())
                {
                    rows.Add(row);
                    bytes += row.Value.Length;
                }
            }

            token = page.ContinuationToken;
        }
        while (token is not null && rows.Count < limit && bytes <= TableLimits.PageBytes);

        return new RowPage(rows, HasMore: token is not null);

        async Task<Row?> CompleteAsync(TableEntity start) =>
            RowEntity.MayContinue(start) ? await GetAsync(partition, start.RowKey, cancellationToken) : RowEntity.ToRow(start);
    }
}
