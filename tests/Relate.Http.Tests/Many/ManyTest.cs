namespace Relate.Http.Tests.Many;

/// <summary>A server of its own for each test, with three labels and no issues.</summary>
public abstract class ManyTest : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "label": {"uniqueBy": "name", "attributes": {"name": "text", "secret": "boolean"}},
            "issue": {
              "uniqueBy": "code",
              "attributes": {
                "code": "text",
                "rank": "number",
                "tags": {"type": "text", "many": true},
                "notes": {"type": "text", "many": true, "rules": "max:3"},
                "sizes": {"type": "number", "many": true},
                "kinds": {"type": "select", "options": ["bug", "chore"], "many": true},
                "files": {"type": "file", "many": true},
                "watchers": {"type": "user", "many": true},
                "words": {"type": "text", "compare": "folded", "many": true},
                "labels": {"type": "ref", "object": "label", "many": true, "onDelete": "set_null"},
                "blockers": {"type": "ref", "object": "issue", "many": true, "inverse": "blocks"},
                "about": {"type": "ref", "objects": ["label", "issue"], "many": true, "onDelete": "set_null", "inverse": "cites"}
              },
              "indexes": [["tags", "rank"], ["code", "sizes"]]
            }
          },
          "access": {"roles": {"member": {
            "permissions": ["issue.*", {"allow": "label.read", "where": {"secret": {"ne": true}}}], "hidden": ["issue.sizes"]}}}
        }
        """;

    private protected TestApi Server { get; private set; } = null!;

    private protected ApiClient Api { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Server = await TestApi.StartAsync(Schema, new() { Open = false });
        Api = await Server.WithKeyAsync("admin");
        await Api.CreateAsync("/labels", """{"id": "bug", "name": "Bug"}""");
        await Api.CreateAsync("/labels", """{"id": "ui", "name": "UI"}""");
        await Api.CreateAsync("/labels", """{"id": "hush", "name": "Hush", "secret": true}""");
    }

    /// <summary>Every test ends by checking that the index rows agree with the records.</summary>
    public async ValueTask DisposeAsync()
    {
        var report = await Verification.Verifier.VerifyAsync(Server.Engine.Open(Engine.Caller.Trusted), default);
        await Server.DisposeAsync();
        GC.SuppressFinalize(this);
        Assert.Empty(report.Faults);
    }

    /// <summary>JSON may be written with single quotes.</summary>
    private protected static string Json(string text) => text.Replace('\'', '"');

    private protected Task<ApiReply> AddAsync(string id, string attributes) =>
        Api.MustAsync("POST /issues", Json($"{{'id': '{id}', {attributes}}}"));

    /// <summary>The JSON of one attribute of an issue, with single quotes.</summary>
    private protected async Task<string?> StoredAsync(string id, string attribute) =>
        (await Api.MustAsync($"GET /issues/{id}"))[attribute]?.Replace('"', '\'');

    /// <summary>The ids that a query finds, a page of one at a time, sorted and separated by spaces.</summary>
    private protected async Task<string> FoundAsync(string path) =>
        string.Join(' ', (await Api.WalkAsync($"{path}{(path.Contains('?') ? '&' : '?')}limit=1")).Order());
}
