using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

namespace Relate.Tests.Queries;

public sealed class CostTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "person": {"uniqueBy": "email", "attributes": {"email": "email"}},
          "deal": {"indexes": [["stage", "-value"], ["value"]],
                   "attributes": {"title": "text", "stage": "text", "value": "number",
                                  "owner": {"type": "ref", "object": "person"}}}}}
        """;

    private TestApp loader = null!;

    /// <summary>Has nothing cached, and may scan fewer rows than there are deals.</summary>
    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        loader = await TestApp.StartAsync(Schema);
        await loader.CreateAsync(
            "person", Enumerable.Range(0, 4).Select(n => $$"""{"id": "p{{n}}", "email": "{{n}}@example.com"}"""));
        await loader.CreateAsync("deal", Enumerable.Range(0, 240).Select(n =>
            $$"""{"id": "d{{n}}", "title": "{{n}}", "stage": "s{{n % 2}}", "value": {{n}}, "owner": "p{{n % 4}}"}"""));
        app = loader.Another(
            configure: builder => builder.Services.Configure<RelateLimits>(limits => limits.MaxScannedRows = 150));
        await app.CountAsync("deal");
    }

    [Theory]
    [InlineData("deal", "{}", "createdAt", 2, 12)]
    [InlineData("deal", """{"owner": "p1"}""", "createdAt", 2, 12)]
    [InlineData("deal", """{"stage": "s1", "value": {"lt": 100}}""", "value", 2, 12)]
    [InlineData("deal", """{"stage": {"in": ["s0", "s1"]}}""", "value", 3, 23)]
    [InlineData("deal", """{"$or": [{"owner": "p1"}, {"owner": "p2"}]}""", "createdAt", 3, 23)]
    [InlineData("deal", """{"value": {"gte": 230}}""", "title", 2, 11)]
    [InlineData("deal", """{"id": {"in": ["d1", "d2"]}}""", "title", 3, 3)]
    [InlineData("person", """{"email": "1@EXAMPLE.com"}""", "createdAt", 3, 3)]
    public async Task An_indexed_page_reads_little_more_than_it_returns_and_then_only_the_head(
        string objectName, string filter, string orderBy, int calls, int rows)
    {
        var query = Ordered(objectName, filter, orderBy);

        Assert.Equal((calls, rows), await CostAsync(query));
        Assert.Equal((1, 1), await CostAsync(query));
    }

    [Fact]
    public async Task A_range_that_matches_too_much_gives_way_to_the_index_that_has_the_order()
    {
        var page = await app.ReadAsync(work => work.Reader.PageAsync(Ordered("deal", """{"value": {"gt": 5}}""", "createdAt")));

        Assert.Equal(10, page.Records.Count);
    }

    [Theory]
    [InlineData("{}", "title", """["-title"]""")]
    [InlineData("""{"title": "none"}""", "createdAt", """["title"]""")]
    [InlineData("""{"title": "7"}""", "value", """["title", "-value"]""")]
    public async Task A_query_over_the_scan_limit_names_the_index_to_add(string filter, string orderBy, string index)
    {
        var query = Ordered("deal", filter, orderBy);

        var error = await Assert.ThrowsAsync<QueryTooExpensiveException>(() => CostAsync(query));
        var explanation = await app.ReadAsync(work => work.Reader.ExplainAsync(query, Operation.List));

        Assert.Contains($"Add {index} to the indexes of deal", error.Message);
        Assert.Contains("Relate:Limits:MaxScannedRows", error.Message);
        Assert.Equal(index, explanation.Suggested?.ToString());
    }

    [Fact]
    public async Task Counting_all_records_reads_only_the_head()
    {
        var session = app.Session;

        Assert.Equal(240, await session.ReadAsync(work => work.Reader.CountAsync(app.Query("deal")), default));
        Assert.Equal(1, session.Cost.Calls);
    }

    [Fact]
    public async Task A_create_with_a_ref_is_one_read_and_one_batch()
    {
        var session = app.Session;

        await session.WriteAsync(work => work.Writer.CreateAsync(app.Input("deal", """{"owner": "p1"}""")), default);

        Assert.Equal(2, session.Cost.Calls);
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await loader.DisposeAsync();
    }

    private Query Ordered(string objectName, string filter, string orderBy) => app.Query(objectName, filter) with
    {
        Order = new Ordering(new IndexColumn(app[objectName].RequireField(orderBy), Descending: true)),
        Limit = 10,
    };

    private async Task<(int Calls, int Rows)> CostAsync(Query query)
    {
        var session = app.Session;
        await session.ReadAsync(work => work.Reader.PageAsync(query), default);
        return (session.Cost.Calls, session.Cost.Rows);
    }
}
