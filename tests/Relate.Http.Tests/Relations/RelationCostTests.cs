using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http.Tests.Relations;

/// <summary>3,000 issues in 1,000 projects, of which all but the first are active.</summary>
public sealed class RelationCostTests(RelationCostTests.Tracker tracker) : IClassFixture<RelationCostTests.Tracker>
{
    [Theory]
    [InlineData("issue", """{"project.status": "closed"}""", "farEnd", 3, 5)]
    [InlineData("issue", """{"project.status": "closed", "state": "open"}""", "farEnd", 3, 5)]
    [InlineData("issue", """{"project.rank": {"gte": 5, "lt": 15}}""", "farEnd", 20, 45)]
    [InlineData("issue", """{"project.status": "active"}""", "row", 20, 150)]
    [InlineData("issue", """{"project.name": {"like": "n%"}}""", "row", 20, 45)]
    [InlineData("issue", """{"project.status": "active", "id": "i7"}""", "row", 1, 3)]
    [InlineData("project", """{"issues.number": 7}""", "farEnd", 1, 3)]
    [InlineData("project", """{"issues.state": "open"}""", "row", 20, 190)]
    public async Task A_page_reads_by_the_shorter_way_and_then_only_the_head(
        string objectName, string filter, string way, int records, int mostRows)
    {
        await using var app = await tracker.ColdAsync();
        var query = app.Query(objectName, filter) with { Limit = 20 };
        var (first, again) = (app.Session, app.Session);

        var page = await first.ReadAsync(work => work.Reader.PageAsync(query), default);
        await again.ReadAsync(work => work.Reader.PageAsync(query), default);

        Assert.Equal(records, page.Records.Count);
        Assert.InRange(first.Cost.Rows, 1, mostRows);
        Assert.Equal(1, again.Cost.Calls);
        Assert.Equal(way, (await app.ReadAsync(work => work.Reader.ExplainAsync(query, Operation.List))).Relations[0].Way);
    }

    [Fact]
    public async Task A_target_that_many_rows_name_is_read_once()
    {
        await using var app = await tracker.ColdAsync();
        var query = app.Query("issue", """{"board.name": {"like": "n%"}, "board.rank": {"ne": 5}}""") with { Limit = 20 };
        var session = app.Session;

        await session.ReadAsync(work => work.Reader.PageAsync(query), default);

        // The head, the one board of rank 5 from the far end, the page of issues, and their two boards.
        Assert.Equal(5, session.Cost.Calls);
    }

    [Theory]
    [InlineData("""{"project.name": "none"}""", 0, """Add ["name"] to the indexes of project""", "cursor")]
    [InlineData("""{"project.name": {"like": "%none"}}""", 0, "a range on one of: ", "Add ")]
    [InlineData("{}", 600, "Page with a cursor", "Add ")]
    public async Task A_refusal_advises_only_what_would_help(string filter, int offset, string advice, string useless)
    {
        await using var app = await tracker.ColdAsync(maxScannedRows: 500);
        var query = app.Query("issue", filter) with { Offset = offset };

        var error = await Assert.ThrowsAsync<QueryTooExpensiveException>(
            () => app.ReadAsync(work => work.Reader.PageAsync(query)));

        Assert.Contains(advice, error.Message);
        Assert.DoesNotContain(useless, error.Message);
    }

    [Fact]
    public async Task A_count_through_a_ref_needs_no_scan_of_its_own_object()
    {
        await using var app = await tracker.ColdAsync(maxScannedRows: 500);

        Assert.Equal(300, await app.CountAsync("issue", """{"project.rank": {"lt": 100}}"""));
    }

    [Fact]
    public async Task The_reach_of_a_query_can_cross_a_relation_too()
    {
        await using var app = await tracker.ColdAsync();

        var count = await app.ReadAsync(work => work.Reader.CountAsync(
            app.Query("issue") with { Reach = work.ForCaller(app.Query("issue", """{"project.status": "closed"}""").Filter) }));

        Assert.Equal(3, count);
    }

    public sealed class Tracker : IAsyncLifetime
    {
        private TestApp loader = null!;

        public async ValueTask InitializeAsync()
        {
            loader = await TestApp.StartAsync("""
                { "objects": {
                  "project": { "indexes": [["status"], ["rank"]],
                      "attributes": { "name": "text", "status": "text", "rank": "number" } },
                  "issue": {
                    "indexes": [["state"], ["number"]],
                    "attributes": {
                      "state": "text", "number": "number",
                      "project": { "type": "ref", "object": "project", "inverse": "issues" },
                      "board": { "type": "ref", "object": "project" }
                    }
                  }
                } }
                """);
            await loader.CreateAsync("project", Enumerable.Range(0, 1000).Select(n =>
                $$"""{"id": "p{{n}}", "name": "n{{n}}", "rank": {{n}}, "status": "{{(n == 0 ? "closed" : "active")}}"}"""));
            await loader.CreateAsync("issue", Enumerable.Range(0, 3000).Select(n =>
                $$"""{"id": "i{{n}}", "number": {{n}}, "state": "open", "project": "p{{n % 1000}}", "board": "p{{n % 2}}"}"""));
        }

        public ValueTask DisposeAsync() => loader.DisposeAsync();

        /// <summary>An instance that has read the catalog and nothing else.</summary>
        internal async Task<TestApp> ColdAsync(int maxScannedRows = 100_000)
        {
            var app = loader.Another(
                configure: builder => builder.Services.Configure<RelateLimits>(limits => limits.MaxScannedRows = maxScannedRows));
            await app.CountAsync("issue");
            return app;
        }
    }
}
