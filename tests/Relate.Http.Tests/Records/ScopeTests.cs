namespace Relate.Http.Tests.Records;

public sealed class ScopeTests : IAsyncLifetime
{
    private const string Api = """
        "api": {"prefix": "/v1", "maxLimit": 2, "routes": {"lists": false, "schema": true}, "scopes": {
          "public": {"prefix": "/public", "objects": {
            "deal": {"operations": ["list", "get"], "filter": {"stage": {"ne": "lead"}}}}},
          "sales": {"prefix": "/sales", "objects": {
            "deal": {"filter": {"stage": "lead"}}, "person": {"filter": {"active": true}}}},
          "staff": {"prefix": "/staff", "objects": "all"}}}
        """;

    private TestApi api = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync($"{{ {CrmTest.Objects}, {Api} }}");
        await api.CreateAsync("/v1/staff/people", """{"id": "ada", "email": "ada@example.com", "age": 36}""");
        await api.CreateAsync("/v1/staff/deals", """{"id": "lead", "stage": "lead", "value": 1, "owner": "ada"}""");
        await api.CreateAsync("/v1/staff/deals", """{"id": "none", "value": 10}""");
        await api.CreateAsync("/v1/staff/deals", """{"id": "won", "stage": "won", "value": 100, "owner": "ada"}""");
    }

    [Fact]
    public async Task Every_read_in_a_scope_is_narrowed_by_its_filter()
    {
        Assert.Equal(["won", "none"], await api.WalkAsync("/v1/public/deals?limit=1"));
        Assert.Empty(await api.WalkAsync("""/v1/public/deals?$where={"$or":[{"stage":"lead"},{"id":"lead"}]}"""));
        Assert.Equal(["won"], await api.WalkAsync("/v1/public/people/ada/deals"));
        Assert.Equal("110", (await api.MustAsync("GET /v1/public/deals/aggregate?$sum=value"))["sum"]);
        Assert.Equal("1", (await api.MustAsync("GET /v1/sales/deals/count"))["count"]);
        Assert.Equal("0", (await api.MustAsync("GET /v1/sales/deals/aggregate?$sum=owner.age"))["sum"]);
    }

    [Fact]
    public async Task What_a_scope_does_not_offer_cannot_be_reached_through_it()
    {
        (string Request, string? Body, string Outcome)[] cases =
        [
            ("GET /v1/deals", null, "404 NOT_FOUND"),
            ("GET /staff/deals", null, "404 NOT_FOUND"),
            ("GET /v1/lists", null, "404 NOT_FOUND"),
            ("GET /v1/public/people", null, "404 NOT_FOUND"),
            ("DELETE /v1/public/deals/won", null, "404 NOT_FOUND"),
            ("GET /v1/public/deals/lead", null, "404 RECORD_NOT_FOUND"),
            ("GET /v1/public/deals/aggregate?$max=owner.email", null, "403 FORBIDDEN"),
            ("POST /v1/public/batch", """{"operations": [{"op": "delete", "object": "deal", "id": "won"}]}""", "403 FORBIDDEN"),
            ("PATCH /v1/sales/deals/won", """{"stage": "lead"}""", "404 RECORD_NOT_FOUND"),
            ("PATCH /v1/sales/deals/lead", """{"stage": "won"}""", "403 FORBIDDEN"),
            ("POST /v1/sales/deals", "{}", "403 FORBIDDEN"),
            ("PUT /v1/sales/people", """{"email": "ada@example.com", "active": true}""", "409 DUPLICATE_RECORD email"),
        ];

        foreach (var (request, body, outcome) in cases)
        {
            Assert.Equal($"{request}: {outcome}", $"{request}: {(await api.SendAsync(request, body)).Outcome}");
        }
    }

    [Fact]
    public async Task The_other_routes_follow_the_prefix_and_no_page_passes_the_maximum()
    {
        Assert.Equal("people", (await api.MustAsync("GET /v1/schema"))["objects.person.plural"]);
        Assert.Equal("ok", (await api.MustAsync("GET /v1/health"))["status"]);
        Assert.Equal(["won", "none"], (await api.MustAsync("GET /v1/staff/deals?limit=50")).Pick("id"));
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();
}
