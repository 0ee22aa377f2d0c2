using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;
using Relate.Verification;

namespace Relate.Http.Tests.Releases;

/// <summary>Each folder here holds small stores that a release wrote. They are never written again.</summary>
public sealed class ReleasedStoreTests
{
    private const string OnceOnly = """{"id": "once", "title": "Made under a key"}""";

    private static readonly string Folder = Path.Join(Repository.Root, "tests", "Relate.Http.Tests", "Releases");
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static MatrixTheoryData<string, StoreKind> Releases { get; } =
        new(Directory.GetDirectories(Folder).Select(path => Path.GetFileName(path)), Enum.GetValues<StoreKind>());

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task What_a_release_stored_opens_whole_and_can_be_written_to(string release, StoreKind kind)
    {
        var known = JsonSerializer.Deserialize<Known>(await File.ReadAllTextAsync(PathOf(release, kind, "json")))!;
        await using var store = await TestStore.CreateAsync(kind);
        await StoreFixture.LoadAsync(PathOf(release, kind, "zip"), store);
        using var smtp = new SmtpListener();
        await using var api = await StartAsync(release, store, smtp);
        var admin = api.As(known.Key);

        foreach (var (path, reply) in known.Replies)
        {
            Assert.Equal(reply, (await admin.MustAsync($"GET {path}")).Text);
        }

        var replay = await admin.With("Idempotency-Key", "once").MustAsync("POST /deals", OnceOnly);
        Assert.Contains("Idempotent-Replayed", replay.Headers.Keys);
        Assert.Equal("1", (await api.As(known.TeamKey).In("team").MustAsync("GET /people/count"))["count"]);
        Assert.Equal("409 DUPLICATE_RECORD email", await admin.OutcomeAsync("POST /people", """{"email": "ADA@example.com"}"""));
        Assert.Equal(200, (await api.LogInAsync()).Status);
        Assert.Equal("409 REF_CONSTRAINT about", await admin.OutcomeAsync("DELETE /people/ada"));
        await admin.MustAsync($"DELETE /renewals/{(await admin.WalkAsync("/renewals")).Single()}");
        await admin.MustAsync("DELETE /people/ada");
        Assert.Equal("0", (await admin.MustAsync("GET /deals/count?owner=ada"))["count"]);
        Assert.Empty((await Verifier.VerifyAsync(api.Engine.Open(Caller.Trusted), default)).Faults);
    }

    /// <summary>Run this once for a new format, after giving its folder a relate.json.</summary>
    [Theory(Explicit = true)]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task The_present_format_gets_its_fixture(StoreKind kind)
    {
        var release = $"format-{Head.FormatVersion}";
        Assert.False(File.Exists(PathOf(release, kind, "zip")), "A released fixture must stay as it is.");
        await using var store = await TestStore.CreateAsync(kind);
        using var smtp = new SmtpListener();
        await using (var api = await StartAsync(release, store, smtp))
        {
            await api.SignUpAsync(smtp);
            var key = await api.NewKeyAsync("admin");
            var admin = api.As(key);
            var teamKey = (await admin.MustAsync("POST /admin/workspaces", """{"name": "team"}"""))["adminKey"]!;
            await api.As(teamKey).In("team").CreateAsync("/people");

            var replies = new Dictionary<string, string>();
            foreach (var path in await FillAsync(admin))
            {
                replies[path] = (await admin.MustAsync($"GET {path}")).Text;
            }

            var known = JsonSerializer.Serialize(new Known(key, teamKey, replies), Indented);
            await File.WriteAllTextAsync(PathOf(release, kind, "json"), known + "\n");
        }

        await StoreFixture.SaveAsync(store, PathOf(release, kind, "zip"));
    }

    private static string PathOf(string release, StoreKind kind, string extension) =>
        Path.Join(Folder, release, $"{kind.ToString().ToLowerInvariant()}.{extension}");

    /// <summary>The clock stands still, so that nothing in a fixture expires.</summary>
    private static async Task<TestApi> StartAsync(string release, TestStore store, SmtpListener smtp) => await TestApi.StartAsync(
        await File.ReadAllTextAsync(Path.Join(Folder, release, "relate.json")),
        new()
        {
            Store = store,
            Open = false,
            Settings = new(smtp.Settings) { ["Relate:Accounts:Url"] = "https://relate.example" },
            Configure = builder => builder.AddAccounts().Services.AddSingleton<TimeProvider>(
                new FakeTimeProvider(new DateTimeOffset(2026, 12, 1, 0, 0, 0, TimeSpan.Zero))),
        });

    /// <returns>The paths whose replies show all that was stored.</returns>
    private static async Task<string[]> FillAsync(ApiClient admin)
    {
        var start = (await admin.MustAsync("GET /sync?objects=person"))["next"];
        var photo = (await admin.SendContentAsync("POST /blobs", new StringContent("A picture")))["hash"];
        await admin.CreateAsync("/people", $$"""
            {"id": "ada", "email": "Ada@example.com", "site": "https://example.com", "active": true, "photo": "{{photo}}",
             "extra": {"tags": [1, null]} }
            """);

        // Enough rows for a commit in steps, with titles that are cut in keys, and one that no index row copies.
        var deals = Enumerable.Range(0, 18).Select(number => new
        {
            op = "create",
            @object = "deal",
            id = $"d{number}",
            attributes = new
            {
                title = $"{new string('x', number switch { 0 => 2100, < 3 => 200, _ => 0 })}Zürich 🚀 {number}",
                value = (number - 3) * 900719925474099.3m,
                closesAt = $"{1960 + (5 * number)}-01-02",
                stage = number % 2 == 0 ? "lead" : "won",
                owner = "ada",
            },
        });
        await admin.MustAsync("POST /batch", JsonSerializer.Serialize(new { operations = deals }));
        await admin.MustAsync("DELETE /deals/d17");
        await admin.CreateAsync("/renewals", """{"about": "person/ada"}""");
        await admin.With("Idempotency-Key", "once").CreateAsync("/deals", OnceOnly);

        const string Ada = """{"object": "person", "id": "ada"}""";
        await admin.CreateAsync("/relationships", $$"""{"type": "knows", "from": {{Ada}}, "to": {{Ada}} }""");
        await admin.CreateAsync("/activities", $$"""{"type": "called", "record": {{Ada}}, "metadata": {"minutes": 2} }""");
        await admin.CreateAsync("/lists", """{"name": "Won", "object": "deal", "type": "dynamic", "filter": {"stage": "won"}}""");
        var list = await admin.CreateAsync("/lists", """{"name": "Chosen", "object": "deal", "type": "static"}""");
        await admin.MustAsync($"POST /lists/{list}/items", """{"recordIds": ["d4", "d5"]}""");
        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["deal.read"]}""");
        await admin.CreateAsync("/scim/v2/Users", """
            {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:User"], "userName": "bo@example.com"}
            """);
        return
        [
            "/people", "/people?email=ada@example.com", $"/blobs/{photo}", "/deals/d0", "/deals/count", "/renewals",
            "/deals?$select=value&stage=won&orderBy=value", "/deals?$select=stage&orderBy=title&order=asc",
            "/deals?$select=closesAt&closesAt[gt]=2000-01-01&orderBy=closesAt&order=asc", "/people/ada/deals?limit=2",
            "/relationships/people/ada", "/activities/people/ada", "/lists", $"/lists/{list}/items",
            $"/sync?objects=person&since={start}", "/admin/users", "/admin/keys", "/admin/roles", "/admin/audit",
        ];
    }

    /// <summary>What the release answered, and the keys that open its two workspaces, which guard nothing else.</summary>
    private sealed record Known(string Key, string TeamKey, Dictionary<string, string> Replies);
}
