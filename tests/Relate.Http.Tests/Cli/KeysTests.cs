namespace Relate.Http.Tests.Cli;

public sealed class KeysTests
{
    [Fact]
    public async Task The_first_key_is_made_while_the_server_runs_and_upkeep_covers_every_workspace()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), """{"objects": {"note": {"attributes": {}}}}""");
        string[] where = ["--schema", folder.PathOf("relate.json"), "--store", folder.PathOf("relate.db")];
        await using var api = await RelateTool.ServeAsync(where);

        var admin = api.As((await RelateTool.RunAsync(["keys", "create", "--role", "admin", .. where])).Output.TrimEnd());
        var first = api.As((await admin.MustAsync("POST /admin/workspaces", """{"name": "acme"}"""))["adminKey"]!).In("acme");
        var second = await RelateTool.RunAsync(["keys", "create", "--role", "admin", "--workspace", "acme", .. where]);
        await RelateTool.RunAsync(["keys", "revoke", await first.IdAsync(), "--workspace", "acme", .. where]);
        var verified = await RelateTool.RunAsync(["verify", .. where]);

        Assert.Equal("200", await api.As(second.Output.TrimEnd()).In("acme").OutcomeAsync("GET /notes"));
        Assert.Equal("401 UNAUTHORIZED", await first.OutcomeAsync("GET /notes"));
        Assert.Equal(0, verified.ExitCode);
        Assert.Contains("Workspace acme:", verified.Output);
    }
}
