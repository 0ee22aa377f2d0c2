using System.Net.Http.Headers;
using System.Text;

namespace Relate.Http.Tests.Transfer;

public sealed class BlobRouteTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"file": "blob"}}}}""";

    /// <summary>The SHA-256 of "abc", from FIPS 180-2.</summary>
    private const string Abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task A_file_is_stored_under_its_hash_and_comes_back_whole_in_part_or_not_at_all(StoreKind kind)
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Kind = kind });

        var upload = await api.SendContentAsync("POST /blobs", Content("abc", "image/png"));
        var download = await api.SendAsync($"GET /blobs/{Abc}");
        var part = await api.With("Range", "bytes=1-").SendAsync($"GET /blobs/{Abc}");

        Assert.Equal((201, $$"""{"hash":"{{Abc}}","size":3,"contentType":"image/png"}"""), (upload.Status, upload.Text));
        Assert.Equal($"/api/blobs/{Abc}", upload.Headers["Location"]);
        Assert.Equal(("abc", "image/png"), (download.Text, download.Headers["Content-Type"]));
        Assert.Equal((206, "bc"), (part.Status, part.Text));
        Assert.Equal(304, (await api.With("If-None-Match", download.Headers["ETag"]).SendAsync($"GET /blobs/{Abc}")).Status);
    }

    [Fact]
    public async Task Nothing_is_served_in_a_way_that_a_browser_would_run()
    {
        await using var api = await TestApi.StartAsync(Schema);

        foreach (var type in new[] { "text/html", "image/svg+xml", "text/javascript", "text/css", "text/xml", "TEXT/HTML; a=b" })
        {
            var hash = (await api.SendContentAsync("POST /blobs", Content("<script>alert(1)</script>", type)))["hash"];
            var headers = (await api.SendAsync($"GET /blobs/{hash}")).Headers;

            Assert.Equal("application/octet-stream", headers["Content-Type"]);
            Assert.Equal(("attachment", "nosniff"), (headers["Content-Disposition"], headers["X-Content-Type-Options"]));
            Assert.Contains("sandbox", headers["Content-Security-Policy"]);
        }
    }

    [Fact]
    public async Task An_attribute_takes_only_the_hash_of_a_stored_blob()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var note = $$"""{"file": "{{Abc}}"}""";

        Assert.Equal("400 VALIDATION_ERROR file", (await api.SendAsync("POST /notes", """{"file": "../secret"}""")).Outcome);
        Assert.Equal("400 REF_NOT_FOUND file", (await api.SendAsync("POST /notes", note)).Outcome);
        Assert.Equal("404 BLOB_NOT_FOUND", (await api.SendAsync($"GET /blobs/{Abc}")).Outcome);
        Assert.Equal("404 BLOB_NOT_FOUND", (await api.SendAsync("GET /blobs/nonsense")).Outcome);
        await api.SendContentAsync("POST /blobs", Content("abc", "text/plain"));
        Assert.Equal("201", (await api.SendAsync("POST /notes", note)).Outcome);
    }

    [Fact]
    public async Task A_form_gives_its_file_and_a_broken_one_is_refused()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var form = new MultipartFormDataContent("edge")
        {
            { new StringContent("x"), "title" },
            { Content("abc", "text/plain"), "f", "a.txt" },
        };
        var cut = Content((await form.ReadAsStringAsync())[..^12], "multipart/form-data; boundary=edge");

        var upload = await api.SendContentAsync("POST /blobs", form);

        Assert.Equal((Abc, "text/plain"), (upload["hash"], upload["contentType"]));
        Assert.Equal("400 VALIDATION_ERROR file", (await api.SendContentAsync("POST /blobs", cut)).Outcome);
        Assert.Equal(
            "400 VALIDATION_ERROR file",
            (await api.SendContentAsync("POST /blobs", Content("x", "multipart/form-data"))).Outcome);
    }

    [Fact]
    public async Task A_file_over_the_limit_is_refused_whether_or_not_its_length_is_declared()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Settings = { ["Relate:Limits:MaxUploadBytes"] = "3" } });

        foreach (var client in new[] { api, api.With("Transfer-Encoding", "chunked") })
        {
            var refusal = await client.SendContentAsync("POST /blobs", Content("abcd", "text/plain"));

            Assert.Equal("413 LIMIT_EXCEEDED", refusal.Outcome);
            Assert.Contains("MaxUploadBytes", refusal["error.message"]);
            Assert.Equal(201, (await client.SendContentAsync("POST /blobs", Content("abc", "text/plain"))).Status);
        }
    }

    private static ByteArrayContent Content(string text, string type) =>
        new(Encoding.UTF8.GetBytes(text)) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };
}
