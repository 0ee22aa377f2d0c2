using Azure;
using Azure.Data.Tables;
using Relate.Storage;
using static Relate.AzureServices.StorageFaults;

namespace Relate.AzureServices;

/// <summary>The table port on Table Storage. A table that does not exist reads as empty, and the first write makes it.</summary>
internal sealed class AzureTableStore(TableClient table) : ITableStore
{
    /// <summary>How many rows of the largest size fill a page, and so how many are fetched whole at a time.</summary>
    private const int LongRowsAtOnce = (TableLimits.PageBytes / TableLimits.ValueBytes) + 1;

    public async ValueTask<Row?> GetAsync(string partition, string key, CancellationToken cancellationToken)
    {
        var entity = await CallAsync(
            () => table.GetEntityIfExistsAsync<TableEntity>(partition, key, cancellationToken: cancellationToken),
            cancellationToken);
        return entity.HasValue ? RowEntity.ToRow(entity.Value!) : null;
    }

    public async ValueTask<RowPage> ScanAsync(string partition, KeyRange range, int limit, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        var page = range.IsEmpty
            ? null
            : await CallIfExistsAsync(() => QueryAsync(partition, range, limit, cancellationToken), cancellationToken);
        return page ?? new RowPage([], HasMore: false);
    }

    public ValueTask<WriteResult> WriteAsync(string partition, IReadOnlyList<RowWrite> writes) =>
        CallAsync(() => new TableBatch(table, partition, writes).SendAsync(), CancellationToken.None);

    public async ValueTask<bool> AnnotateAsync(string partition, string key, string note) => await CallIfExistsAsync(
        () => table.UpdateEntityAsync(RowEntity.WithNote(partition, key, note), ETag.All, TableUpdateMode.Merge),
        CancellationToken.None) is not null;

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
