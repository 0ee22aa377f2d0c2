using Microsoft.Extensions.DependencyInjection;
using Relate.Lists;

namespace Relate.Tests.Lists;

public sealed class ListCountTests
{
    private const string Schema = """
        {"objects": {
          "deal": {"attributes": {"a": "number", "b": "number", "c": "number", "name": "text"}, "indexes": [["a"], ["b"], ["c"]]},
          "renewal": {"extends": "deal"}}}
        """;

    [Theory]
    [InlineData("""{"$or": [{"a": 1}, {"b": 1}, {"c": 1}]}""", null, 30)]
    [InlineData("""{"_object": "renewal"}""", null, 15)]
    [InlineData("""{"_object": "deal", "a": 1}""", "n3", 5)]
    [InlineData("{}", "n3", 10)]
    public async Task A_count_from_ranges_agrees_with_the_items_of_the_list(string filter, string? search, int count)
    {
        await using var app = await TestApp.StartAsync(
            Schema, configure: builder => builder.Services.Configure<RelateLimits>(limits => limits.MaxScannedRows = 100));
        var ids = Enumerable.Range(0, 40).Select(number => $"n{number}").ToList();
        foreach (var (number, id) in ids.Index())
        {
            var record = $$"""{"id": "{{id}}", "name": "{{id}}", "a": 1, "b": 1, "c": 1}""";
            await app.CreateAsync(number % 2 == 0 ? "deal" : "renewal", record);
        }

        var json = TestApp.Json("""{"name": "Most", "object": "deal", "type": "static"}""");
        var list = await app.WriteAsync(work => new ListStore(work).CreateAsync(json));
        await app.WriteAsync(work => new ListEntries(work).AddAsync(list.Id, ids[10..]));
        var query = app.Query("deal", filter) with { Search = search is null ? [] : [search] };

        var (counted, page) = await app.ReadAsync(async work =>
        {
            var items = await ListItems.OpenAsync(work, list.Id);
            return (await items.CountAsync(query), await items.PageAsync(query, isOrderChosen: false));
        });

        Assert.Equal(count, counted);
        Assert.Equal(count, page.Records.Count);
    }
}
