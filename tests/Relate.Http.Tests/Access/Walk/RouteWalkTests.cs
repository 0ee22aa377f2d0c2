using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Relate.Http.Tests.Access;

/// <summary>Calls whatever routes are mapped, so that a new one is covered without being listed here.</summary>
public sealed partial class RouteWalkTests(LocalIssuer issuer) : IClassFixture<LocalIssuer>
{
    /// <summary>Is in everything that the owner and the admin store.</summary>
    private const string Marker = "classified";

    [Theory]
    [InlineData("", "")]
    [InlineData("""{"app": {"prefix": "/app", "objects": "all"}}""", "/app")]
    public async Task No_route_shows_or_changes_anything_for_those_who_have_no_right_to_it(string scopes, string prefix)
    {
        using var folder = new TempFolder();
        var settings = new Dictionary<string, string?>(issuer.Settings())
        {
            ["Relate:Entra:SignUp"] = "Nowhere",
            ["Relate:RateLimit:PerAddress"] = "0",
            ["Relate:RateLimit:PerCaller"] = "0",
            ["Relate:Accounts:Url"] = "https://relate.example",
            ["Relate:Accounts:Mail:Folder"] = folder.PathOf("mail"),
            ["Relate:OAuth:Certificates:0"] = TestCertificate.WriteTo(folder.PathOf("keys.pem")),
        };

        // The clock stands still, so that housekeeping changes no row meanwhile.
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var api = await TestApi.StartAsync(
            SchemaWith(scopes),
            new()
            {
                Open = false,
                Settings = settings,
                Configure = relate => relate.AddAccounts().Services.AddSingleton<TimeProvider>(time),
            });
        var admin = await api.WithKeyAsync("admin");
        var (owner, rival, banned) =
            (await AddUserAsync(api, admin), await AddUserAsync(api, admin), await AddUserAsync(api, admin));
        var ids = await SeedAsync(admin, owner, prefix);
        await admin.MustAsync($"POST /admin/users/{await banned.IdAsync()}/roles", """{"role": "admin"}""");
        await admin.MustAsync($"POST /admin/users/{await banned.IdAsync()}/ban");
        var foreignKey = api.As((await admin.MustAsync("POST /admin/workspaces", """{"name": "other"}"""))["adminKey"]!);
        var foreigner = await AddUserAsync(api, foreignKey.In("other"), "admin");
        var app = await OAuthApp.RegisterAsync(api, admin, """ "scopes": ["*"], "roles": ["admin"], """);
        var unscoped = api.Holding(await app.GrantAsync("client_credentials", ("scope", "openid")));
        var probes = new RouteProbes(ids).For(api).ToList();
        Assert.Superset(
            new HashSet<string> { "GET /auth/profile", "POST /auth/token", "GET /admin/clients", "GET /scim/v2/Users" },
            probes.Select(probe => probe.Request).ToHashSet());
        var before = await api.RecordRowsAsync();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{probes.Count} requests to {probes.DistinctBy(probe => probe.Info).Count()} routes");

        AssertNone(await WalkAsync("anonymous", api, probes, ids, refusal: 401));
        AssertNone(await WalkAsync("banned", banned, probes, ids, refusal: 403));
        AssertNone(await WalkAsync("a user of another workspace", foreigner, probes, ids, refusal: 403));
        AssertNone(await WalkAsync("a key of another workspace", foreignKey, probes, ids, refusal: 401));
        AssertNone(await WalkAsync("an admin in another workspace", foreigner.In("other"), probes, ids));
        AssertNone(await WalkAsync("an admin's token with no scope", unscoped, probes, ids));
        Assert.Equal(before, await api.RecordRowsAsync());

        AssertNone(await WalkAsync("another owner", rival, probes, ids));
        var after = await api.RecordRowsAsync();
        AssertNone([.. before.Except(after).Select(row => $"Changed: {row}")]);

        // They may make records of their own, under any id that is free in its object, but none that names the owner's.
        var added = after.Except(before).Where(row =>
            !RivalsOwn().IsMatch(row.Key)
                || ids.Values.Any(id => row.Value.Contains(id) && !row.Key.EndsWith(id, StringComparison.Ordinal)));
        AssertNone([.. added.Select(row => $"Added: {row}")]);

        // The same requests do find the data when its owner makes them.
        Assert.True((await WalkAsync("the owner", owner, probes.FindAll(IsRead), ids)).Count > 25);
    }

    private static string SchemaWith(string scopes) => $$$"""
        {
          "objects": {
            "company": {"plural": "companies", "ownedBy": "by", "uniqueBy": "code",
                        "attributes": {"by": "text", "code": "text", "title": "text"}},
            "deal": {"ownedBy": "by", "uniqueBy": "code",
                     "attributes": {"by": "text", "code": "text", "title": "text", "file": "blob",
                                    "company": {"type": "ref", "object": "company", "onDelete": "cascade"} }}
          },
          "api": {"routes": {"schema": true, "migrate": true}{{{(scopes.Length > 0 ? $", \"scopes\": {scopes}" : "")}}} },
          "access": {"roles": {"member": ["*.*:own"]}, "defaultRole": "member"}
        }
        """;

    private static async Task<Dictionary<string, string>> SeedAsync(ApiClient admin, ApiClient owner, string prefix)
    {
        const string Named = $"\"code\": \"taken\", \"title\": \"{Marker}\"";
        var hash = (await owner.MustAsync("POST /blobs", $"\"{Marker}\""))["hash"]!;
        var company = await owner.CreateAsync($"{prefix}/companies", $"{{{Named}}}");
        var deal = await owner.CreateAsync($"{prefix}/deals", $$"""{ {{Named}}, "company": "{{company}}", "file": "{{hash}}"}""");
        var link = $$"""{"object": "deal", "id": "{{deal}}"}""";
        var list = await owner.CreateAsync("/lists", $$"""{"name": "{{Marker}}", "object": "deal", "type": "static"}""");
        await owner.MustAsync($"POST /lists/{list}/items", $$"""{"recordIds": ["{{deal}}"]}""");
        await owner.MustAsync("POST /activities", $$"""{"record": {{link}}, "type": "{{Marker}}"}""");
        await admin.MustAsync("PUT /admin/roles/auditor", $$"""{"permissions": [], "description": "{{Marker}}"}""");
        var objectId = (await admin.MustAsync($"GET /admin/users/{await owner.IdAsync()}"))["identities.0.subject"];
        var user = await admin.CreateAsync("/scim/v2/Users", $$"""{"userName": "{{Marker}}", "externalId": "{{objectId}}"}""");
        return new()
        {
            ["deal"] = deal,
            ["company"] = company,
            ["hash"] = hash,
            ["list"] = list,
            ["relationship"] = await owner.CreateAsync(
                "/relationships", $$"""{"from": {{link}}, "to": {{link}}, "type": "{{Marker}}"}"""),
            ["user"] = user,
            ["group"] = await admin.CreateAsync(
                "/scim/v2/Groups", $$"""{"displayName": "{{Marker}}", "members": [{"value": "{{user}}"}]}"""),
            ["client"] = await admin.CreateAsync("/admin/clients", $$"""{"name": "{{Marker}}", "grantTypes": ["device_code"]}"""),
            ["key"] = await admin.CreateAsync("/admin/keys", $$"""{"roles": ["member"], "name": "{{Marker}}"}"""),
            ["name"] = "auditor",
        };
    }

    /// <returns>Each reply that fails, is not the expected refusal, or holds something that its request did not.</returns>
    private static async Task<List<string>> WalkAsync(
        string who, ApiClient client, List<Probe> probes, Dictionary<string, string> ids, int? refusal = null)
    {
        var faults = new List<string>();

        // Reads go first, so that whatever is counted cannot be something that the walk itself has made.
        foreach (var probe in probes.OrderBy(probe => !IsRead(probe)))
        {
            var reply = await client.SendAsync(probe.Request, probe.Body);
            var unasked = ids.Values.Where(id => !$"{probe.Request} {probe.Body}".Contains(id, StringComparison.Ordinal));
            var counts = HasCount().IsMatch(reply.Text) || reply.Headers.GetValueOrDefault("Content-Total", "0") != "0";
            if (reply.Status >= 500
                || (refusal is not null && !probe.Info.IsPublic && reply.Status != refusal)
                || unasked.Append(Marker).Any(reply.Text.Contains)
                || (counts && IsRead(probe) && !probe.Request.Contains("/admin/", StringComparison.Ordinal)))
            {
                faults.Add($"As {who}, {probe.Request} {probe.Body} gave {reply.Status} {reply.Text}");
            }
        }

        return faults;
    }

    private static void AssertNone(List<string> faults) => Assert.True(faults.Count == 0, string.Join('\n', faults.Take(10)));

    private static bool IsRead(Probe probe) => probe.Request.StartsWith("GET", StringComparison.Ordinal);

    [GeneratedRegex(@"^r!(deal|company|_list|_blob|_upload|_import)\w*!")]
    private static partial Regex RivalsOwn();

    [GeneratedRegex("\"count\":[1-9]")]
    private static partial Regex HasCount();

    private async Task<ApiClient> AddUserAsync(TestApi api, ApiClient admin, string role = "member")
    {
        var objectId = Guid.NewGuid();
        await admin.MustAsync("POST /admin/users", $$"""{"entraObjectId": "{{objectId}}", "roles": ["{{role}}"]}""");
        return api.As(issuer.Token(objectId));
    }
}
