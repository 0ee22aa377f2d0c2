using Azure.Data.Tables;

namespace Relate.Benchmarks;

/// <summary>
/// One Azure.Data.Tables call for each request. A deal is written under its id and its owner; no ref is checked.
/// </summary>
internal sealed class TablesBaseline(string connectionString, string tableName) : IBaseline
{
    private const string Partition = "deals";

    private readonly TableClient table = new(connectionString, tableName);

    public async Task LoadAsync(IEnumerable<StoredDeal> deals)
    {
        await table.CreateIfNotExistsAsync();
        foreach (var batch in deals.SelectMany(Rows).Chunk(100))
        {
            await table.SubmitTransactionAsync(batch);
        }
    }

    public async Task<StoredDeal?> GetAsync(string id) =>
        await table.GetEntityIfExistsAsync<TableEntity>(Partition, id) is { HasValue: true, Value: { } row } ? Read(row) : null;

    public Task<List<StoredDeal>> PageAsync(string owner, int limit) => OwnedBy(owner, limit).Take(limit).ToListAsync().AsTask();

    public async Task<(int Count, decimal Sum)> SumAsync(string owner)
    {
        var deals = await OwnedBy(owner, 1000).ToListAsync();
        return (deals.Count, deals.Sum(deal => deal.Value));
    }

    public Task CreateAsync(StoredDeal deal) => table.SubmitTransactionAsync(Rows(deal));

    private static IEnumerable<TableTransactionAction> Rows(StoredDeal deal) =>
        from key in new[] { deal.Id, $"{deal.Owner}!{long.MaxValue - deal.CreatedAt.UtcTicks}!{deal.Id}" }
        select new TableTransactionAction(TableTransactionActionType.Add, new TableEntity(Partition, key)
        {
            ["Id"] = deal.Id,
            ["CreatedAt"] = deal.CreatedAt,
            ["Title"] = deal.Title,
            ["Value"] = (long)deal.Value,
            ["Owner"] = deal.Owner,
        });

    private static StoredDeal Read(TableEntity row) =>
        new(
            row.GetString("Id"),
            (DateTimeOffset)row["CreatedAt"],
            row.GetString("Title"),
            (long)row["Value"],
            row.GetString("Owner"));

    private IAsyncEnumerable<StoredDeal> OwnedBy(string owner, int pageSize) => table
        .QueryAsync<TableEntity>($"PartitionKey eq '{Partition}' and RowKey ge '{owner}!' and RowKey lt '{owner}*'", pageSize)
        .Select(Read);
}
