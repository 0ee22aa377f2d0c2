using Relate.Benchmarks;

// A baseline is this same program in a process of its own, so that it is measured just as the product is.
if (args is [BaselineServer.Verb, var store, var table])
{
    await BaselineServer.RunAsync(store, table);
    return 0;
}

var scenarios = new OrderedDictionary<string, Func<Task>>
{
    ["embedded"] = () => Requests.RunAsync(StoreKind.Embedded, deals: 20_000),
    ["tables"] = () => Requests.RunAsync(StoreKind.Tables, deals: 2_000),
    ["growth"] = Growth.RunAsync,
    ["import"] = Import.RunAsync,
    ["instances"] = Instances.RunAsync,
    ["counters"] = HotCounters.RunAsync,
    ["workspaces"] = Workspaces.RunAsync,
    ["startup"] = Startup.RunAsync,
};
if (args.FirstOrDefault(name => !scenarios.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no scenario \"{unknown}\". Name any of {string.Join(", ", scenarios.Keys)}, or none for all.");
    return 1;
}

foreach (var name in args.Length > 0 ? args : [.. scenarios.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    await scenarios[name]();
}

return 0;
