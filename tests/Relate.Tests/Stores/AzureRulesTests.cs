using Azure.Core;
using Azure.Data.Tables;
using Relate.Storage;
using static Relate.Tests.Stores.Rows;

namespace Relate.Tests.Stores;

/// <summary>Every other test leans on these checks, so they must be seen to object.</summary>
public sealed class AzureRulesTests
{
    private static readonly Dictionary<string, RowWrite[]> BadBatches = new()
    {
        ["101 rows"] = [.. Enumerable.Range(0, 101).Select(index => Put($"{index}"))],
        ["a key twice"] = [Put("a"), RowWrite.Delete("a")],
        ["key alphabet"] = [Put("50%")],
        ["513 characters"] = [Put(new string('a', 513))],
        ["too large"] = [Put("a", new string('x', TableLimits.ValueBytes + 1))],
        ["bytes of values"] = [Put("a", new string('x', 300_000)), Put("b", new string('x', 300_000))],
        ["not UTF-8"] = [RowWrite.Put("a", [0xFF])],
    };

    private static readonly Dictionary<string, Func<TableClient, Task>> BadCalls = new()
    {
        ["spans partitions"] = table => Submit(table, [new("p", "a"), new("q", "b")]),
        ["101 operations"] = table => Submit(table, Enumerable.Range(0, 101).Select(index => new TableEntity("p", $"{index}"))),
        ["a batch has 4"] = table => Submit(table, Enumerable.Range(0, 14).Select(index => Entity(10, 32_000, $"{index}"))),
        ["253 properties"] = table => Submit(table, [Entity(253, 1)]),
        ["a property has 65538 bytes"] = table => table.UpsertEntityAsync(Entity(1, 32_769)),
        ["an entity has 1"] = table => Submit(table, [Entity(17, 32_000)]),
        ["not a plain key range"] = table => table.QueryAsync<TableEntity>("Value eq 'x'", 1).ToListAsync().AsTask(),
    };

    public static TheoryData<string> PortObjections => [.. BadBatches.Keys];

    public static TheoryData<string> WireObjections => [.. BadCalls.Keys];

    [Theory]
    [MemberData(nameof(PortObjections))]
    public async Task A_batch_beyond_the_ports_limits_fails_the_test_even_if_its_error_is_swallowed(string objection)
    {
        var store = await TestStore.CreateAsync(StoreKind.Embedded);

        await Assert.ThrowsAsync<InvalidOperationException>(() => store.OpenTable().WriteAsync(BadBatches[objection]));

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => store.DisposeAsync().AsTask());
        Assert.Contains(objection, error.Message);
    }

    [Theory]
    [MemberData(nameof(WireObjections))]
    public async Task A_request_that_Azure_would_refuse_or_scan_for_is_stopped(string objection)
    {
        var options = new TableClientOptions();
        options.AddPolicy(new TableWireChecks(new AzureRules()), HttpPipelinePosition.PerCall);
        var table = new TableClient((await Azurite.GetAsync()).ConnectionString, Azurite.NewName(), options);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => BadCalls[objection](table));

        Assert.Contains(objection, error.Message);
    }

    private static TableEntity Entity(int properties, int length, string key = "a") =>
        new(Enumerable.Range(0, properties).ToDictionary(index => $"P{index}", object (_) => new string('x', length)))
        {
            PartitionKey = "p",
            RowKey = key,
        };

    private static async Task Submit(TableClient table, IEnumerable<TableEntity> entities) =>
        await table.SubmitTransactionAsync(entities.Select(entity => new TableTransactionAction(default, entity)));
}
