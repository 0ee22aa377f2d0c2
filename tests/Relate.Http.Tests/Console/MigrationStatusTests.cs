namespace Relate.Http.Tests.AdminConsole;

public sealed class MigrationStatusTests
{
    [Fact]
    public async Task An_index_that_cannot_be_built_is_listed_with_the_records_at_fault()
    {
        await using var old = await TestApi.StartAsync("""{"objects": {"tag": {"attributes": {"code": "text"}}}}""");
        await old.CreateAsync("/tags", """{"id": "a", "code": "same"}""");
        await old.CreateAsync("/tags", """{"id": "b", "code": "same"}""");
        await using var api = await TestApi.StartAsync(
            """
            {"objects": {"tag": {"uniqueBy": "code", "attributes": {"code": "text"}}}, "api": {"routes": {"migrate": true}}}
            """,
            new() { Store = old.Store });

        await api.SendAsync("POST /migrate");
        var status = await api.MustAsync("GET /admin/migrations");

        var index = Assert.Single(status.Json.GetProperty("indexes").EnumerateArray());
        Assert.Equal("unique code", index.GetProperty("definition").GetString());
        Assert.Equal("failed", index.GetProperty("state").GetString());
        Assert.Equal("a and b have the same code.", index.GetProperty("faults")[0].GetString());
        Assert.Equal("false", (await old.MustAsync("GET /admin/migrations"))["isCurrent"]);
    }
}
