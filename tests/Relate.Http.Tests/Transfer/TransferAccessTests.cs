namespace Relate.Http.Tests.Transfer;

/// <summary>Files in and out are never a way around roles and scopes.</summary>
public sealed class TransferAccessTests
{
    private const string Objects = """
        "objects": {
          "deal": {"uniqueBy": "code", "ownedBy": "owner", "attributes": {
            "code": "text", "owner": "text", "margin": "number", "stage": "text", "scan": "blob", "secret": "blob",
            "follows": {"type": "ref", "object": "deal"}}}
        },
        "access": {"roles": {
          "member": {"permissions": ["deal.*:own"], "hidden": ["deal.margin"]},
          "reader": {"permissions": ["deal.read"], "hidden": ["deal.secret"]},
          "auditor": ["deal.read"]
        }}
        """;

    private static readonly TestApiOptions Closed = new() { Open = false };

    [Fact]
    public async Task A_member_imports_and_exports_only_their_own_records_and_visible_attributes()
    {
        await using var api = await TestApi.StartAsync($"{{{Objects}}}", Closed);
        var admin = await api.WithKeyAsync("admin");
        var (ann, bob) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("member"));
        await ImportAsync(ann, "code,owner\na,");
        await ImportAsync(bob, "code\nb");
        await ImportAsync(admin, "code,margin\na,7");

        var export = await ann.MustAsync("GET /deals/export");
        var again = await ImportAsync(ann, export.Text);

        Assert.DoesNotContain("margin", export.Text);
        Assert.Equal("""{"created":0,"updated":1}""", again.Text);
        var stored = await admin.MustAsync("GET /deals?code=a");
        Assert.Equal(("7", await ann.IdAsync()), (stored["0.margin"], stored["0.owner"]));
        Assert.Equal(403, (await ImportAsync(ann, "code,margin\nc,1")).Status);
        Assert.Equal(403, (await ImportAsync(await api.WithKeyAsync("reader"), "code\nd")).Status);
        Assert.Equal(401, (await ImportAsync(api, "nonsense")).Status);
    }

    [Fact]
    public async Task An_import_neither_changes_nor_names_the_record_of_another_owner()
    {
        await using var api = await TestApi.StartAsync($"{{{Objects}}}", Closed);
        var (ann, bob) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("member"));
        await bob.CreateAsync("/deals", """{"id": "unlisted", "code": "b"}""");

        foreach (var file in new[] { "code,stage\nb,lost", "code,follows\nc,b" })
        {
            var refusal = await ImportAsync(ann, file);

            Assert.Equal(400, refusal.Status);
            Assert.DoesNotContain("unlisted", refusal.Text);
        }

        Assert.Equal(400, (await ImportAsync(ann, "id,stage\nunlisted,lost")).Status);
        Assert.Equal("1", (await bob.MustAsync("GET /deals/unlisted"))["_rev"]);
    }

    [Fact]
    public async Task Two_members_who_import_the_same_file_each_get_their_own_records()
    {
        await using var api = await TestApi.StartAsync($"{{{Objects}}}", Closed);

        Assert.Equal("1", (await ImportAsync(await api.WithKeyAsync("member"), "stage\nlead"))["created"]);
        Assert.Equal("1", (await ImportAsync(await api.WithKeyAsync("member"), "stage\nlead"))["created"]);
    }

    [Fact]
    public async Task A_blob_is_readable_by_its_uploader_or_through_a_record_and_never_by_its_hash_alone()
    {
        await using var api = await TestApi.StartAsync($"{{{Objects}}}", Closed);
        var (ann, bob) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("member"));
        var reader = await api.WithKeyAsync("reader");
        var hash = await UploadAsync(ann, "contract");

        Assert.Equal([200, 404, 404, 401], await StatusesAsync($"/blobs/{hash}", ann, bob, reader, api));
        Assert.Equal("400 REF_NOT_FOUND scan", await bob.OutcomeAsync("POST /deals", $$"""{"scan": "{{hash}}"}"""));
        Assert.Equal(400, (await ImportAsync(bob, $"scan\n{hash}")).Status);

        var id = await ann.CreateAsync("/deals", $$"""{"secret": "{{hash}}"}""");
        Assert.Equal([404, 404], await StatusesAsync($"/blobs/{hash}", bob, reader));
        await ann.MustAsync($"PATCH /deals/{id}", $$"""{"scan": "{{hash}}"}""");
        Assert.Equal([404, 200], await StatusesAsync($"/blobs/{hash}", bob, reader));
        await ann.MustAsync($"DELETE /deals/{id}");
        await UploadAsync(bob, "contract");
        Assert.Equal([200, 404], await StatusesAsync($"/blobs/{hash}", bob, reader));
        Assert.Equal(403, (await reader.SendContentAsync("POST /blobs", new StringContent("x"))).Status);
    }

    [Fact]
    public async Task A_blob_is_shared_only_by_the_scopes_that_let_the_caller_in()
    {
        const string Scopes = """
            "api": {"scopes": {
              "staff": {"prefix": "/staff", "roles": ["member", "auditor"], "objects": {"deal": {}}},
              "public": {"prefix": "/public", "anonymous": true,
                         "objects": {"deal": {"operations": ["get"], "filter": {"stage": "won"}}}}
            }}
            """;
        await using var api = await TestApi.StartAsync($"{{{Objects}, {Scopes}}}", Closed);
        var (ann, reader) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("reader"));
        var hash = await UploadAsync(ann, "picture");
        var id = await ann.CreateAsync("/staff/deals", $$"""{"scan": "{{hash}}"}""");

        Assert.Equal([200, 404], await StatusesAsync($"/blobs/{hash}", await api.WithKeyAsync("auditor"), reader));
        Assert.Equal([404], await StatusesAsync($"/public/blobs/{hash}", api));
        await ann.MustAsync($"PATCH /staff/deals/{id}", """{"stage": "won"}""");
        Assert.Equal([200], await StatusesAsync($"/blobs/{hash}", reader));
        Assert.Equal([200], await StatusesAsync($"/public/blobs/{hash}", api));
    }

    private static Task<ApiReply> ImportAsync(ApiClient caller, string file) =>
        caller.SendContentAsync("POST /deals/import", new StringContent(file));

    private static async Task<string> UploadAsync(ApiClient caller, string content) =>
        (await caller.SendContentAsync("POST /blobs", new StringContent(content)))["hash"]!;

    private static async Task<List<int>> StatusesAsync(string path, params ApiClient[] callers) =>
        [.. (await Task.WhenAll(callers.Select(caller => caller.SendAsync($"GET {path}")))).Select(reply => reply.Status)];
}
