using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Relate.Sdk;
using Relate.Tests.Events;
using Relate.Transfer;

namespace Relate.Tests.Webhooks;

public sealed class RestoredInboxTests
{
    private readonly Journal seen = new();

    [Fact]
    public async Task After_a_restore_a_resent_webhook_is_handled_unless_it_had_been_at_the_backup()
    {
        await using var bench = await EventBench.StartAsync(relate => relate
            .AddWebhookSource("hub", WebhookScheme.GitHub, (webhook, _) => seen.NoteAsync(webhook.ExternalId))
            .Services.Configure<WebhookOptions>(options => options.Sources["hub"] = new() { Secret = "key" }));
        var app = bench.NewInstance();
        await SendAsync(app, "handled");
        await app.DeliverAsync();
        await SendAsync(app, "waiting");
        using var backup = new MemoryStream();
        await app.Db.BackupAsync(backup);
        backup.Position = 0;
        await app.Db.RestoreAsync(backup, replace: true);

        await SendAsync(app, "handled");
        await SendAsync(app, "waiting");
        await app.DeliverAsync();

        Assert.Equal(["handled", "waiting"], seen);
    }

    private static async Task SendAsync(Instance app, string id)
    {
        var headers = new Dictionary<string, string>
        {
            ["X-GitHub-Delivery"] = id,
            ["X-Hub-Signature-256"] = $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData("key"u8, "{}"u8))}",
        };
        await app.Get<Inbox>().AcceptAsync("hub", new(name => headers.GetValueOrDefault(name, ""), [.. "{}"u8]), default);
    }
}
