using Relate.Storage;

namespace Relate.Http.Tests.Cli;

public sealed class UpkeepTests : IAsyncLifetime
{
    private const string Plain =
        """{"objects": {"tag": {"attributes": {"code": "text"}}}, "api": {"routes": {"migrate": true}}}""";

    private static readonly string Unique = Plain.Replace("\"attributes\"", "\"uniqueBy\": \"code\", \"attributes\"");

    private readonly TempFolder folder = new();
    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Plain);
        await app.CreateAsync("tag", ["""{"id": "a", "code": "same"}""", """{"id": "b", "code": "same"}"""]);
    }

    [Fact]
    public async Task Migrate_names_duplicates_and_succeeds_once_they_are_gone()
    {
        var refused = await RunAsync(Unique, "migrate");
        await app.DeleteAsync("tag", "b");

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("a and b have the same code.", refused.Error);
        Assert.Equal(0, (await RunAsync(Unique, "migrate")).ExitCode);
    }

    [Fact]
    public async Task The_migrate_route_does_the_same()
    {
        await using var api = await TestApi.StartAsync(Unique, new() { Store = app.Store });

        var refused = await api.SendAsync("POST /migrate");
        await api.MustAsync("DELETE /tags/a");

        Assert.Equal(("409 INVALID_SCHEMA", "a and b have the same code."), (refused.Outcome, refused["error.issues.0.message"]));
        Assert.Equal("""{"ok":true}""", (await api.MustAsync("POST /migrate")).Text);
    }

    [Fact]
    public async Task A_schema_that_would_lose_data_stops_the_start()
    {
        var result = await RunAsync(Plain.Replace("\"code\"", "\"name\""), "serve", "--urls", "http://127.0.0.1:0");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            "objects.tag.attributes.code: It is gone from the schema, which does not fit 2 records: a, b.", result.Error);
    }

    [Fact]
    public async Task Verify_fails_on_a_broken_index_until_it_is_rebuilt()
    {
        var table = app.Store.OpenTable();
        var page = await table.ScanAsync(Workspace.DefaultName, KeyRange.StartingWith("x!tag!"), 1, default);
        await table.WriteAsync(Workspace.DefaultName, [RowWrite.Delete(page.Rows[0].Key)]);

        var broken = await RunAsync(Plain, "verify");
        var rebuilt = await RunAsync(Plain, "verify", "--rebuild");

        Assert.Equal((1, 0), (broken.ExitCode, rebuilt.ExitCode));
        Assert.Contains("has no current row for", broken.Output);
        Assert.Contains("no faults", rebuilt.Output);
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return app.DisposeAsync();
    }

    private async Task<ToolResult> RunAsync(string schema, params string[] arguments)
    {
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), schema);
        return await RelateTool.RunAsync([.. arguments, "--schema", folder.PathOf("relate.json"), "--store", app.Store.FilePath]);
    }
}
