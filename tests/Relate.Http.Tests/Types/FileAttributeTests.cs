using System.Net.Http.Headers;

namespace Relate.Http.Tests.Types;

public sealed class FileAttributeTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {"note": {"attributes": {"scan": "file"}}},
          "access": {"roles": {"member": ["note.*"], "blind": {"permissions": ["note.read"], "hidden": ["note.scan"]}}}
        }
        """;

    private TestApi api = null!;
    private ApiClient uploader = null!;
    private string hash = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        uploader = await api.WithKeyAsync("member");
        hash = (await uploader.SendContentAsync("POST /blobs", Content("picture", "image/png")))["hash"]!;
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task The_server_gives_the_size_and_type_whatever_was_sent()
    {
        var note = await uploader.MustAsync(
            "POST /notes", $$$"""{"scan": {"name": "é.png", "size": 1, "contentType": "text/html", "hash": "{{{hash}}}"}}""");

        Assert.Equal($$"""{"hash":"{{hash}}","name":"é.png","size":7,"contentType":"image/png"}""", note["scan"]);
        Assert.Equal("1", (await uploader.MustAsync($"PATCH /notes/{note["id"]}", note.Text))["_rev"]);
        var renamed = await uploader.MustAsync($"PATCH /notes/{note["id"]}", Note("b.png"));
        Assert.Equal(("b.png", "7"), (renamed["scan.name"], renamed["scan.size"]));
    }

    [Theory]
    [InlineData("'HASH'")]
    [InlineData("{'hash': 'HASH'}")]
    [InlineData("{'hash': 'HASH', 'name': ' '}")]
    [InlineData("{'hash': 'HASH', 'name': 'a\\nb'}")]
    [InlineData("{'hash': 'HASH', 'name': 'a', 'url': 'b'}")]
    [InlineData("{'hash': 'abc', 'name': 'a'}")]
    [InlineData("[]")]
    public async Task What_is_not_a_hash_with_a_name_is_refused(string value) => Assert.Equal(
        "400 VALIDATION_ERROR scan",
        await uploader.OutcomeAsync("POST /notes", $$"""{"scan": {{value.Replace('\'', '"').Replace("HASH", hash)}} }"""));

    [Fact]
    public async Task Knowing_the_hash_is_not_enough_and_a_readable_record_is()
    {
        var (other, blind) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("blind"));
        Assert.Equal("400 REF_NOT_FOUND scan", await other.OutcomeAsync("POST /notes", Note("a.png")));
        Assert.Equal(404, (await other.SendAsync($"GET /blobs/{hash}")).Status);

        await uploader.CreateAsync("/notes", Note("a.png"));

        Assert.Equal("picture", (await other.MustAsync($"GET /blobs/{hash}")).Text);
        Assert.Equal(404, (await blind.SendAsync($"GET /blobs/{hash}")).Status);
    }

    [Fact]
    public async Task A_filter_goes_by_the_hash()
    {
        await uploader.CreateAsync("/notes", Note("a.png"));
        await uploader.CreateAsync("/notes", Note("b.png"));
        await uploader.CreateAsync("/notes");

        Assert.Equal(["b.png", "a.png"], await uploader.WalkAsync($"/notes?scan={hash}&limit=1", "scan.name"));
        Assert.Equal(["b.png", "a.png", null], await uploader.WalkAsync("/notes?orderBy=scan&limit=1", "scan.name"));
    }

    [Fact]
    public async Task A_forms_file_part_fills_it()
    {
        using var form = new MultipartFormDataContent { { Content("words", "text/plain"), "scan", "papers/Résumé.txt" } };

        var note = await uploader.SendContentAsync("POST /notes", form);

        Assert.Equal(("Résumé.txt", "5", "text/plain"), (note["scan.name"], note["scan.size"], note["scan.contentType"]));
        Assert.Equal("words", (await uploader.MustAsync($"GET /blobs/{note["scan.hash"]}")).Text);
    }

    [Fact]
    public async Task An_export_imports_again()
    {
        var note = await uploader.MustAsync("POST /notes", Note("a, b.png"));
        var csv = (await uploader.MustAsync("GET /notes/export?$format=csv")).Text;
        await uploader.MustAsync($"DELETE /notes/{note["id"]}");

        Assert.Equal("1", (await uploader.SendContentAsync("POST /notes/import", Content(csv, "text/csv")))["created"]);
        Assert.Equal([note["scan"]], await uploader.WalkAsync("/notes", "scan"));
    }

    private static StringContent Content(string text, string type) => new(text, new MediaTypeHeaderValue(type));

    private string Note(string name) => $$$"""{"scan": {"hash": "{{{hash}}}", "name": "{{{name}}}"}}""";
}
