namespace Relate.Storage;

/// <summary>One partition of the table, with every call counted.</summary>
internal sealed class Partition(ITableStore store, string name)
{
    private readonly MeasuredTable table = new(store);

    public string Name => name;

    public async ValueTask<Row?> GetAsync(string key, StorageCost cost, CancellationToken cancellationToken)
    {
        var row = await table.GetAsync(name, key, cancellationToken).ConfigureAwait(false);
        cost.Add(1, row is null ? 0 : 1);
        return row;
    }

    public async ValueTask<RowPage> ScanAsync(KeyRange range, int limit, StorageCost cost, CancellationToken cancellationToken)
    {
        var page = await table.ScanAsync(name, range, limit, cancellationToken).ConfigureAwait(false);
        cost.Add(1, page.Rows.Count);
        return page;
    }

    public ValueTask<WriteResult> WriteAsync(IReadOnlyList<RowWrite> writes, StorageCost cost)
    {
        cost.Add(1, 0);
        return table.WriteAsync(name, writes);
    }

    public ValueTask<bool> AnnotateAsync(string key, string note, StorageCost cost)
    {
        cost.Add(1, 0);
        return table.AnnotateAsync(name, key, note);
    }
}
