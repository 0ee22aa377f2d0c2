namespace Relate.Http.Tests.Cli;

public sealed class ServeTests : IDisposable
{
    private static readonly string Crm = Path.Combine(Repository.Root, "samples", "crm");

    private readonly TempFolder folder = new();

    private string[] Sample =>
    [
        "--schema", Path.Combine(Crm, "relate.json"),
        "--seed", Path.Combine(Crm, "seed.json"),
        "--store", folder.PathOf("relate.db"),
    ];

    [Fact]
    public async Task What_was_acknowledged_survives_a_kill_and_the_seed_runs_once()
    {
        await using (var first = await RelateTool.ServeAsync([.. Sample, "--open"]))
        {
            await first.MustAsync("DELETE /deals/deal_looms");
        }

        await using var second = await RelateTool.ServeAsync([.. Sample, "--open"]);

        Assert.Equal(["Punched cards"], (await second.MustAsync("GET /people/ada/deals")).Pick("title"));
    }

    [Fact]
    public async Task Every_request_of_the_sample_file_does_what_it_says()
    {
        await using var api = await RelateTool.ServeAsync([.. Sample, "--open"]);
        var requests = (await File.ReadAllTextAsync(Path.Combine(Crm, "crm.http"))).Split("\n### ").Skip(1).ToList();

        Assert.NotEmpty(requests);
        foreach (var request in requests.Select(text => text.Split("\n\n", 2)))
        {
            var lines = request[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var client = lines[2..].Select(line => line.Split(": "))
                .Aggregate((ApiClient)api, (next, header) => next.With(header[0], header[1]));
            var reply = await client.SendAsync(
                lines[1].Replace("{{api}}", ""), request is [_, { Length: > 0 } body] ? body : null);

            Assert.True(lines[0].Contains($"with {reply.Status}") || reply.Status < 300, $"{lines[0]}: {reply.Text}");
        }
    }

    [Theory]
    [InlineData("http://0.0.0.0:0", "loopback only")]
    [InlineData("http://example.com:0", "loopback only")]
    [InlineData("http://127.0.0.1:port", "--urls")]
    [InlineData("7071", "--urls")]
    public async Task An_address_that_cannot_be_served_openly_is_refused(string url, string reason)
    {
        var result = await RelateTool.RunAsync(["serve", .. Sample, "--open", "--urls", url]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(reason, result.Error);
    }

    [Fact]
    public async Task A_bad_schema_stops_the_start_and_every_fault_is_listed()
    {
        var schema = folder.PathOf("relate.json");
        await File.WriteAllTextAsync(schema, """{"objects": {"deal": {"atributes": {}, "attributes": {"value": "numbr"}}}}""");

        var result = await RelateTool.RunAsync("serve", "--schema", schema, "--store", folder.PathOf("relate.db"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("objects.deal.atributes: Unknown key. Did you mean \"attributes\"?", result.Error);
        Assert.Contains("objects.deal.attributes.value: There is no type \"numbr\". Did you mean \"number\"?", result.Error);
        Assert.DoesNotContain("   at ", result.Error);
    }

    [Fact]
    public async Task Init_writes_a_schema_that_serves_and_never_overwrites_one()
    {
        var project = folder.PathOf("project");
        Assert.Equal(0, (await RelateTool.RunAsync("init", project)).ExitCode);
        Assert.Contains("exists already", (await RelateTool.RunAsync("init", project)).Error);

        await using var api = await RelateTool.ServeAsync(
            "--schema", Path.Combine(project, "relate.json"), "--store", folder.PathOf("relate.db"), "--open");

        Assert.Equal("201", (await api.SendAsync("POST /tasks", """{"title": "Try it"}""")).Outcome);
    }

    public void Dispose() => folder.Dispose();
}
