using System.IO.Compression;

namespace Relate.Http.Tests.OpenApi;

public sealed class DocsPageTests
{
    private const string Objects = """ "objects": {"invoice": {"attributes": {"total": "number"}}} """;

    [Fact]
    public async Task A_stranger_is_asked_for_a_key_and_learns_nothing_of_the_schema()
    {
        await using var api = await TestApi.StartAsync($"{{ {Objects} }}", new() { Open = false });

        var page = await api.SendAsync("GET /docs");

        Assert.Equal(401, page.Status);
        Assert.Contains("API key", page.Text);
        Assert.DoesNotContain("invoice", page.Text);
        Assert.Equal("401 UNAUTHORIZED", (await api.SendAsync("GET /openapi.json")).Outcome);
    }

    [Fact]
    public async Task The_page_loads_its_scripts_from_under_the_prefix_and_nowhere_else()
    {
        await using var api = await TestApi.StartAsync($$"""{ {{Objects}}, "api": {"prefix": "/v1"} }""");

        var page = await api.MustAsync("GET /v1/docs");

        Assert.Contains("src=\"/api/v1/docs/docs.js\"", page.Text);
        Assert.Contains("script-src 'self';", page.Headers["Content-Security-Policy"]);
        Assert.Contains("createApiReference", (await api.MustAsync("GET /v1/docs/docs.js")).Text);
        Assert.Equal("404 NOT_FOUND", (await api.SendAsync("GET /v1/docs/other.js")).Outcome);
    }

    [Fact]
    public async Task Scalar_is_compressed_for_those_who_ask_and_is_sent_only_once()
    {
        await using var api = await TestApi.StartAsync($"{{ {Objects} }}");

        var plain = await api.MustAsync("GET /docs/scalar.js");
        var packed = await api.With("Accept-Encoding", "gzip").MustAsync("GET /docs/scalar.js");

        using var unpacked = new StreamReader(new GZipStream(new MemoryStream(packed.Bytes), CompressionMode.Decompress));
        Assert.Equal(plain.Text, await unpacked.ReadToEndAsync(TestContext.Current.CancellationToken));
        Assert.Equal(304, (await api.With("If-None-Match", plain.Headers["ETag"]).SendAsync("GET /docs/scalar.js")).Status);
    }

    [Fact]
    public async Task Both_routes_can_be_turned_off()
    {
        await using var api = await TestApi.StartAsync($$"""{ {{Objects}}, "api": {"routes": {"docs": false} } }""");

        Assert.Equal(404, (await api.SendAsync("GET /docs")).Status);
        Assert.Equal(404, (await api.SendAsync("GET /openapi.json")).Status);
    }
}
