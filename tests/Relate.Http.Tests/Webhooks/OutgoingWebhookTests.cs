using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Events;
using Relate.Storage;
using Relate.Webhooks;

namespace Relate.Http.Tests.Webhooks;

public sealed class OutgoingWebhookTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {"deal": {"attributes": {"title": "text", "pin": {"type": "text", "writeOnly": true}}},
                     "note": {"attributes": {"text": "text"}}},
         "access": {"roles": {"member": ["deal.*"]}}}
        """;

    private WebhookTarget target = null!;

    public async ValueTask InitializeAsync() => target = await WebhookTarget.StartAsync();

    public ValueTask DisposeAsync() => target.DisposeAsync();

    [Fact]
    public async Task Later_changes_that_match_are_posted_and_signed_and_the_secret_is_shown_once()
    {
        await using var api = await StartAsync();
        await api.CreateAsync("/deals");
        var webhook = await api.MustAsync("POST /admin/webhooks", target.Subscription("deal.*"));

        await api.CreateAsync("/notes");
        var id = await api.CreateAsync("/deals", """{"title":"A"}""");
        await api.MustAsync($"PATCH /deals/{id}", """{"title":"B"}""");
        await api.MustAsync($"DELETE /deals/{id}");

        await Eventually.TrueAsync(
            async () => (await api.WalkAsync($"/admin/webhooks/{webhook["id"]}/deliveries?limit=2", "status")).Count == 3);
        Assert.Equal(
            ["deal.created A  ", "deal.deleted   ", "deal.updated B B A"],
            target.Calls.Select(call => string.Join(
                ' ', call["type"], call["data.record.title"], call["data.changes.title"], call["data.previous.title"])).Order());
        Assert.All(target.Calls, call =>
        {
            var signed = Encoding.UTF8.GetBytes($"{call.Headers["webhook-id"]}.{call.Headers["webhook-timestamp"]}.{call.Text}");
            var signature = HMACSHA256.HashData(Convert.FromBase64String(webhook["secret"]![6..]), signed);
            Assert.Equal((id, $"v1,{Convert.ToBase64String(signature)}"), (call["data.id"], call.Headers["webhook-signature"]));
        });
        Assert.DoesNotContain("whsec_", (await api.MustAsync("GET /admin/webhooks")).Text);
    }

    [Fact]
    public async Task A_field_that_no_reply_shows_is_not_posted_either()
    {
        await using var api = await StartAsync();
        await api.MustAsync("POST /admin/webhooks", target.Subscription("deal.*"));

        var id = await api.CreateAsync("/deals", """{"title":"A","pin":"classified"}""");
        await api.MustAsync($"PATCH /deals/{id}", """{"title":"B","pin":"also classified"}""");

        await Eventually.TrueAsync(() => target.Calls.Count >= 2);
        Assert.Contains(target.Calls, call => call["data.changes"] == """{"title":"B"}""");
        Assert.All(target.Calls, call => Assert.DoesNotContain("classified", call.Text));
    }

    [Theory]
    [InlineData(500, "answered 500")]
    [InlineData(307, "redirects are not followed")]
    public async Task A_target_that_fails_is_retried_then_listed_and_replayed_under_the_same_id(int status, string reason)
    {
        await using var api = await StartAsync();
        var webhook = await api.CreateAsync("/admin/webhooks", target.Subscription("*"));
        target.Status = status;
        await api.CreateAsync("/deals");

        var failed = await FailureAsync(api);
        Assert.Contains(reason, failed["0.error"]);
        target.Status = 200;
        Assert.Equal("202", await api.OutcomeAsync($"POST /admin/events/failed/{failed["0.id"]}/replay"));

        await Eventually.TrueAsync(
            async () => (await api.MustAsync($"GET /admin/webhooks/{webhook}/deliveries"))["0.status"] == "200");
        Assert.Equal(Enumerable.Repeat(failed["0.eventId"], 3), target.Calls.Select(call => call.Headers["webhook-id"]));
        Assert.Equal("404 EVENT_NOT_FOUND", await api.OutcomeAsync($"DELETE /admin/events/failed/{failed["0.id"]}"));
    }

    [Theory]
    [InlineData("resume")]
    [InlineData("a new URL")]
    public async Task A_target_that_is_gone_shows_as_paused_and_gets_its_events_after(string cure)
    {
        await using var api = await StartAsync();
        var path = $"/admin/webhooks/{await api.CreateAsync("/admin/webhooks", target.Subscription("*"))}";
        target.Status = 410;
        var first = await api.CreateAsync("/deals");
        await Eventually.TrueAsync(async () => (await api.MustAsync($"GET {path}"))["status"] == "paused");
        var second = await api.CreateAsync("/deals");
        var ledger = new Ledger(api.Engine.Store, Workspace.DefaultName);
        await Eventually.TrueAsync(async () => await ledger.ScanAsync<object>(EventKeys.HeldPrefix, default).CountAsync() == 2);

        var listed = await api.MustAsync("GET /admin/webhooks");
        Assert.Equal(
            ("paused", "1", "The target answered 410."), (listed["0.status"], listed["0.failures"], listed["0.lastError"]));
        Assert.NotNull(listed["0.pausedAt"]);
        Assert.Equal("paused", (await api.MustAsync($"PATCH {path}", """{"events":["deal.*"]}"""))["status"]);

        target.Status = 200;
        var cured = cure == "resume"
            ? await api.MustAsync($"POST {path}/resume")
            : await api.MustAsync($"PATCH {path}", $$"""{"url":"{{target.Url}}/new"}""");

        await Eventually.TrueAsync(() => target.Calls.Count == 3);
        Assert.Equal(("active", "active"), (cured["status"], (await api.MustAsync($"GET {path}"))["status"]));
        Assert.Equal(new[] { first, second }.Order(), target.Calls.Skip(1).Select(call => call["data.id"]).Order());
    }

    [Fact]
    public async Task A_target_that_asks_for_time_shows_as_waiting()
    {
        await using var api = await StartAsync();
        var path = $"/admin/webhooks/{await api.CreateAsync("/admin/webhooks", target.Subscription("*"))}";
        (target.Status, target.RetryAfter) = (429, "3600");

        await api.CreateAsync("/deals");

        await Eventually.TrueAsync(async () => (await api.MustAsync($"GET {path}"))["status"] == "waiting");
        Assert.NotNull((await api.MustAsync($"GET {path}"))["waitingUntil"]);
        Assert.Equal("404 WEBHOOK_NOT_FOUND", await api.OutcomeAsync("POST /admin/webhooks/wh_none/resume"));
    }

    [Fact]
    public async Task A_target_that_never_answers_times_out()
    {
        await using var api = await StartAsync(setting: ("Relate:Webhooks:Timeout", "00:00:00.2"));
        target.Hangs = true;
        await api.CreateAsync("/admin/webhooks", target.Subscription("*.created"));

        await api.CreateAsync("/deals");

        Assert.Contains("did not answer", (await FailureAsync(api))["0.error"]);
    }

    [Theory]
    [InlineData("http://hooks.test/", "*", "url")]
    [InlineData("https://127.0.0.1/", "*", "url")]
    [InlineData("https://2130706433/", "*", "url")]
    [InlineData("https://[::1]/", "*", "url")]
    [InlineData("https://localhost/", "*", "url")]
    [InlineData("https://a:b@hooks.test/", "*", "url")]
    [InlineData("hooks", "*", "url")]
    [InlineData("https://hooks.test/", "deals.*", "events[0]")]
    public async Task A_bad_subscription_is_refused_by_its_field(string url, string pattern, string field)
    {
        await using var api = await StartAsync(open: false);
        var admin = await api.WithKeyAsync("admin");

        var outcome = await admin.OutcomeAsync("POST /admin/webhooks", $$"""{"url":"{{url}}","events":["{{pattern}}"]}""");

        Assert.Equal($"400 VALIDATION_ERROR {field}", outcome);
    }

    [Fact]
    public async Task A_name_that_resolves_to_loopback_is_refused_at_connect_time_unless_it_is_allowed()
    {
        await using var api = await StartAsync(open: false, ("Relate:Webhooks:AllowedHosts:0", "allowed.test"));
        var admin = await api.WithKeyAsync("admin");
        var id = await admin.CreateAsync(
            "/admin/webhooks", $$"""{"url":"https://hooks.test:{{target.Url.Port}}/","events":["*"]}""");
        await admin.CreateAsync("/deals");

        var failed = await FailureAsync(admin);
        Assert.Contains("not on a public address", failed["0.error"]);
        await admin.MustAsync($"PATCH /admin/webhooks/{id}", $$"""{"url":"http://allowed.test:{{target.Url.Port}}/"}""");
        await admin.MustAsync($"POST /admin/events/failed/{failed["0.id"]}/replay");

        await Eventually.TrueAsync(() => target.Calls.Count == 1);
    }

    [Fact]
    public async Task Only_an_admin_sees_webhooks_and_failed_events()
    {
        await using var api = await StartAsync(open: false);
        var member = await api.WithKeyAsync("member");

        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("GET /admin/webhooks"));
        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("POST /admin/webhooks/wh_any/resume"));
        Assert.Equal("403 FORBIDDEN", await member.OutcomeAsync("GET /admin/events/failed"));
    }

    [Fact]
    public async Task An_import_by_the_tool_reaches_the_hooks_of_an_app_through_its_sweep()
    {
        var titles = new System.Collections.Concurrent.ConcurrentQueue<object?>();
        await using var api = await StartAsync();
        api.Services.GetRequiredService<RelateHooks>().For("deal")
            .OnCreated("note", (e, token) => Task.Run(() => titles.Enqueue(e.Record["title"]), token));
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("relate.json"), Schema);
        await File.WriteAllTextAsync(folder.PathOf("deals.csv"), "title\nImported\n");

        var import = await RelateTool.RunAsync(
            "import", "deal", folder.PathOf("deals.csv"),
            "--schema", folder.PathOf("relate.json"), "--store", api.Store.FilePath);
        Assert.True(import.ExitCode == 0, import.Error);
        await api.Services.GetRequiredService<Sweeper>().RelayAsync(default);

        await Eventually.TrueAsync(() => titles.Contains("Imported"));
    }

    private static async Task<ApiReply> FailureAsync(ApiClient api)
    {
        await Eventually.TrueAsync(async () => (await api.MustAsync("GET /admin/events/failed")).Text != "[]");
        return await api.MustAsync("GET /admin/events/failed");
    }

    /// <summary>Every name resolves to loopback, so no test can reach another machine.</summary>
    private static Task<TestApi> StartAsync(bool open = true, (string Key, string Value)? setting = null) =>
        TestApi.StartAsync(Schema, new()
        {
            Open = open,
            Settings =
        {
            ["Relate:Events:MaxAttempts"] = "2",
            ["Relate:Events:FirstRetryDelay"] = "00:00:00.05",
            [setting?.Key ?? "Unused"] = setting?.Value,
        },
            Configure = relate => relate.Services.Replace(
                ServiceDescriptor.Singleton<HostResolver>((_, _) => Task.FromResult<IPAddress[]>([IPAddress.Loopback]))),
        });
}
