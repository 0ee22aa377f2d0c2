using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Housekeeping;
using Relate.Transfer;

namespace Relate.Http.Tests.Storage;

internal sealed record WrittenRow(string Partition, string Key);

/// <summary>
/// Uses every feature that stores anything, and notes each row as it is written. Looking at the store afterwards would miss
/// the rows that last only while some work is under way.
/// </summary>
internal sealed class FeatureTour(TestApi api, ApiClient admin, ConcurrentDictionary<WrittenRow, bool> written)
{
    private const string Schema = """
        {"objects": {
          "person": {"plural": "people", "uniqueBy": "email", "attributes": {"email": "email", "photo": "blob"}},
          "deal": {"attributes": {
            "title": "text", "owner": {"type": "ref", "object": "person"}, "number": {"type": "number", "sequence": true}}}},
         "access": {"roles": {"member": ["deal.*"]}, "defaultRole": "member"}}
        """;

    /// <summary>More records than one batch holds, and more files than housekeeping looks at in one step.</summary>
    private const int Many = 101;

    /// <summary>A pass over this many rows notes its progress.</summary>
    private const int FullPage = 1000;

    private RelateDatabase Db => api.Services.GetRequiredService<RelateDatabase>();

    public static async Task<IReadOnlyList<WrittenRow>> RunAsync()
    {
        var written = new ConcurrentDictionary<WrittenRow, bool>();
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        using var smtp = new SmtpListener();
        using var folder = new TempFolder();
        var table = new InterceptedTable(store) { OnCall = Note };
        var options = new TestApiOptions
        {
            Store = store,
            Open = false,
            Settings = new(smtp.Settings)
            {
                ["Relate:Accounts:Url"] = "https://relate.example",
                ["Relate:Accounts:Passwords:HashIterations"] = "1000",
                ["Relate:OAuth:Certificates:0"] = TestCertificate.WriteTo(folder.PathOf("keys.pem")),
                ["Relate:Webhooks:AllowedHosts:0"] = "127.0.0.1",
                ["Relate:Events:MaxAttempts"] = "1",
            },
            Configure = relate => table.AddTo(relate.AddAccounts()),
        };

        await using (var api = await TestApi.StartAsync(Schema, options))
        {
            var tour = new FeatureTour(api, await api.WithKeyAsync("admin"), written);
            await tour.UseRecordsAsync();
            await tour.UseListsAsync();
            await tour.UseFilesAsync();
            await tour.UseAccountsAsync(smtp);
            await tour.UseScimAsync();
            await tour.UseWebhooksAsync();
            await tour.UseWorkspacesAsync();
            await tour.KeepHouseAsync();
        }

        await ChangeSchemaAsync(options);
        return [.. written.Keys];

        ValueTask<TableFault> Note(TableCall call)
        {
            foreach (var write in call.Writes?.Where(write => write.Value is not null) ?? [])
            {
                written[new(call.Partition, write.Key)] = true;
            }

            return new(TableFault.None);
        }
    }

    /// <summary>Builds a new index on stored records, and then runs a data migration.</summary>
    private static async Task ChangeSchemaAsync(TestApiOptions options)
    {
        var indexed = Schema.Replace("\"deal\": {", "\"deal\": {\"indexes\": [[\"title\"]], ");
        await MigrateAsync(indexed, _ => { });
        await MigrateAsync(
            indexed.Replace("title", "name"),
            relate => relate.AddMigration("001-names", steps => steps.Object("deal").Rename("title", "name")));

        async Task MigrateAsync(string schema, Action<RelateBuilder> configure)
        {
            await using var api = await TestApi.StartAsync(schema, options with { Configure = options.Configure + configure });
            await api.Services.GetRequiredService<RelateDatabase>().MigrateAsync();
        }
    }

    private async Task UseRecordsAsync()
    {
        const string Ada = """{"object": "person", "id": "ada"}""";
        await admin.With("Idempotency-Key", "once").CreateAsync("/people", """{"id": "ada", "email": "ada@example.com"}""");
        await admin.CreateAsync("/relationships", $$"""{"type": "knows", "from": {{Ada}}, "to": {{Ada}} }""");
        await admin.CreateAsync("/activities", $$"""{"type": "met", "record": {{Ada}}, "occurredAt": "2001-01-01"}""");
        await admin.MustAsync("GET /sync");

        // One commit whose log entry is too long for a row.
        await Db.BatchAsync(batch =>
        {
            for (var number = 0; number < Many; number++)
            {
                batch.Set("deal").Create(new() { ["title"] = new string('x', 5000), ["owner"] = "ada" });
            }
        });
    }

    private async Task UseListsAsync()
    {
        var list = await admin.CreateAsync("/lists", """{"name": "All", "object": "deal", "type": "static"}""");
        var recordIds = await admin.WalkAsync("/deals?$select=owner");
        await admin.MustAsync($"POST /lists/{list}/items", JsonSerializer.Serialize(new { recordIds }));
        await admin.MustAsync($"DELETE /lists/{list}");
    }

    private async Task UseFilesAsync()
    {
        for (var number = 0; number < Many; number++)
        {
            await admin.SendContentAsync("POST /blobs", new StringContent($"File {number}"));
        }

        await Db.Set("person").ImportAsync(new MemoryStream("email\nbo@example.com"u8.ToArray()));
    }

    private async Task UseAccountsAsync(SmtpListener smtp)
    {
        await admin.MustAsync("PUT /admin/roles/clerk", """{"permissions": ["deal.read"]}""");
        await admin.CreateAsync("/admin/users", $$"""{"entraObjectId": "{{Guid.NewGuid()}}"}""");
        await api.RefreshAsync(await api.SignUpAsync(smtp));
        var app = await OAuthApp.RegisterAsync(api, admin, """ "scopes": ["*"], "roles": ["member"], """);
        await app.RefreshAsync(await app.TokensAsync("offline_access"));
    }

    private async Task UseScimAsync()
    {
        const string Core = "urn:ietf:params:scim:schemas:core:2.0";
        var user = await admin.CreateAsync("/scim/v2/Users", $$"""{"schemas": ["{{Core}}:User"], "userName": "cy@example.com"}""");
        await admin.CreateAsync("/scim/v2/Groups", $$"""
            {"schemas": ["{{Core}}:Group"], "displayName": "Sales", "members": [{"value": "{{user}}"}]}
            """);
    }

    private async Task UseWebhooksAsync()
    {
        await using var target = await WebhookTarget.StartAsync();
        await admin.CreateAsync("/admin/webhooks", target.Subscription("person.*"));
        await admin.CreateAsync("/people");
        await Eventually.TrueAsync(() => written.Keys.Any(row => row.Key.Split('!') is ["events", "lease", _, _]));
        target.Status = 500;
        await admin.CreateAsync("/people");
        await Eventually.TrueAsync(() => written.Keys.Any(row => row.Key.Split('!') is ["events", "failed", _]));
        target.Status = 410;
        await admin.CreateAsync("/people");
        await Eventually.TrueAsync(() => written.Keys.Any(row => row.Key.Split('!') is ["events", "held", _, _]));

        await Db.TransactWebhookAsync("payment", transaction => transaction.Set("deal").CreateAsync(new()));
        await Parallel.ForAsync(0, FullPage, async (number, _) =>
            await Db.WebhookAsync($"ping {number}", () => Task.CompletedTask, cancellationToken: CancellationToken.None));
    }

    private async Task UseWorkspacesAsync()
    {
        using var backup = new MemoryStream();
        await Db.BackupAsync(backup);
        var copy = await Db.CreateWorkspaceAsync("copy");
        await copy.RestoreAsync(new MemoryStream(backup.ToArray()), replace: true);
        await admin.MustAsync("DELETE /admin/workspaces/copy");
    }

    private async Task KeepHouseAsync()
    {
        var housekeeper = api.Services.GetRequiredService<Housekeeper>();
        await housekeeper.RunAsync(TimeSpan.FromMinutes(5), CancellationToken.None);
        Assert.True(await housekeeper.VisitAsync("default", CancellationToken.None));
    }
}
