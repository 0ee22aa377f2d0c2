using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Crm;

namespace Relate.Http.Tests.Webhooks;

public sealed class IncomingWebhookTests
{
    private const string Schema = """{"objects": {"payment": {"attributes": {"ref": "text"}}}}""";
    private const string Secret = "whsec_c2VjcmV0LW9mLXRoZS10ZXN0cw==";
    private const string Body = """{ "id": "evt_1",  "type": "paid", "name": "Zoë" }""";

    private readonly ConcurrentQueue<string> seen = new();

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeSeconds();

    [Theory]
    [InlineData("standard")]
    [InlineData("stripe")]
    [InlineData("github")]
    public async Task Only_a_request_that_is_signed_as_it_was_sent_reaches_the_handler(string source)
    {
        await using var api = await StartAsync();
        var route = $"POST /webhooks/{source}";

        Assert.Equal("401 INVALID_SIGNATURE", await api.OutcomeAsync(route, Body));
        Assert.Equal("401 INVALID_SIGNATURE", await Signed(api, source, Body, Now).OutcomeAsync(route, Body + " "));
        Assert.Equal("202", await Signed(api, source, Body, Now).OutcomeAsync(route, Body));

        await Eventually.TrueAsync(() => !seen.IsEmpty);
        Assert.Equal([$"{source} evt_1 paid {Body}"], seen);
    }

    [Theory]
    [InlineData("standard", -600)]
    [InlineData("stripe", 600)]
    public async Task A_signed_time_outside_the_window_is_refused(string source, int seconds)
    {
        await using var api = await StartAsync();

        var reply = await Signed(api, source, Body, Now + seconds).SendAsync($"POST /webhooks/{source}", Body);

        Assert.Equal("401 INVALID_SIGNATURE", reply.Outcome);
        Assert.Contains("signed time", reply["error.message"]);
    }

    [Fact]
    public async Task An_unknown_source_one_without_a_secret_and_a_body_without_an_id_are_refused()
    {
        await using var api = await StartAsync();

        Assert.Equal("404 NOT_FOUND", await api.OutcomeAsync("POST /webhooks/other", Body));
        Assert.Equal("404 NOT_FOUND", await api.OutcomeAsync("POST /webhooks/off", Body));
        Assert.Equal("400 VALIDATION_ERROR id", await Signed(api, "stripe", "[", Now).OutcomeAsync("POST /webhooks/stripe", "["));
    }

    [Fact]
    public async Task Fifty_racing_deliveries_to_two_instances_run_the_handler_once()
    {
        await using var one = await StartAsync();
        await using var two = await StartAsync(one.Store);
        var body = $$"""{"id":"evt_1","padding":"{{new string('x', 20_000)}}"}""";

        var replies = await Task.WhenAll(Enumerable.Range(0, 50)
            .Select(number => Signed(number % 2 == 0 ? one : two, "stripe", body, Now).MustAsync("POST /webhooks/stripe", body)));

        var admin = await one.WithKeyAsync("admin");
        await Eventually.TrueAsync(async () => (await admin.MustAsync("GET /payments/count"))["count"] == "1");
        Assert.Single(replies, reply => reply["duplicate"] == "false");
        Assert.Single(seen);
    }

    [Fact]
    public async Task A_body_larger_than_a_row_arrives_whole()
    {
        await using var api = await StartAsync();
        var body = new string('é', 500_000);

        await Signed(api, "github", body, Now).MustAsync("POST /webhooks/github", body);

        await Eventually.TrueAsync(() => !seen.IsEmpty);
        Assert.EndsWith(body, seen.Single());
    }

    [Fact]
    public async Task The_CRM_sample_turns_a_signup_into_a_person_and_a_won_deal_makes_them_a_vip()
    {
        const string Signup = """{"email":"ada@example.com","name":"Ada"}""";
        var schema = await File.ReadAllTextAsync(Path.Join(Repository.Root, "samples", "crm", "relate.json"));
        await using var api = await TestApi.StartAsync(schema, new()
        {
            Settings = { ["Relate:Webhooks:Sources:signups:Secret"] = Secret },
            Configure = relate => relate.AddCrmEvents(),
        });

        await Signed(api, "standard", Signup, Now).MustAsync("POST /webhooks/signups", Signup);
        await Eventually.TrueAsync(async () => (await api.MustAsync("GET /people")).Pick("tier") is ["trial"]);
        var ada = (await api.MustAsync("GET /people"))["0.id"];
        var deal = await api.CreateAsync("/deals", $$"""{"title":"Pilot","owner":"{{ada}}"}""");
        await api.MustAsync($"PATCH /deals/{deal}", """{"stage":"won"}""");

        await Eventually.TrueAsync(async () => (await api.MustAsync($"GET /people/{ada}"))["tier"] == "vip");
    }

    private static ApiClient Signed(ApiClient api, string scheme, string body, long at)
    {
        return scheme switch
        {
            "standard" => api.With("webhook-id", "evt_1").With("webhook-timestamp", $"{at}").With(
                "webhook-signature",
                $"v1,b2xk v1,{Convert.ToBase64String(Hmac(Convert.FromBase64String(Secret[6..]), $"evt_1.{at}.{body}"))}"),
            "stripe" => api.With("Stripe-Signature", $"t={at},v1=00,v1={Hex($"{at}.{body}")}"),
            _ => api.With("X-GitHub-Delivery", "evt_1").With("X-GitHub-Event", "paid")
                .With("X-Hub-Signature-256", $"sha256={Hex(body)}"),
        };

        static byte[] Hmac(byte[] key, string text) => HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(text));

        static string Hex(string text) => Convert.ToHexStringLower(Hmac(Encoding.UTF8.GetBytes(Secret), text));
    }

    private Task<TestApi> StartAsync(TestStore? store = null) => TestApi.StartAsync(Schema, new()
    {
        Open = false,
        Store = store,
        Settings =
        {
            ["Relate:Webhooks:Sources:standard:Secret"] = Secret,
            ["Relate:Webhooks:Sources:stripe:Secret"] = Secret,
            ["Relate:Webhooks:Sources:github:Secret"] = "the next one",
            ["Relate:Webhooks:Sources:github:PreviousSecret"] = Secret,
        },
        Configure = relate => relate
            .AddWebhookSource("standard", WebhookScheme.StandardWebhooks, HandleAsync)
            .AddWebhookSource("stripe", WebhookScheme.Stripe, HandleAsync)
            .AddWebhookSource("github", WebhookScheme.GitHub, HandleAsync)
            .AddWebhookSource("off", WebhookScheme.GitHub, HandleAsync),
    });

    private Task HandleAsync(IncomingWebhook webhook, CancellationToken cancellationToken)
    {
        seen.Enqueue($"{webhook.Source} {webhook.ExternalId} {webhook.Type} {Encoding.UTF8.GetString(webhook.Body.Span)}");
        return webhook.CommitAsync(
            tx => tx.Set("payment").CreateAsync(new() { ["ref"] = webhook.ExternalId }), cancellationToken);
    }
}
