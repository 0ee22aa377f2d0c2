using System.Text.Json;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Relate.Http.Tests.OpenApi;

public sealed class DocumentTests : CrmTest
{
    [Fact]
    public async Task The_document_is_valid_OpenAPI_3_1()
    {
        var reply = await Api.MustAsync("GET /openapi.json");

        var (document, diagnostic) = OpenApiDocument.Parse(reply.Text, "json");

        Assert.Equal(OpenApiSpecVersion.OpenApi3_1, diagnostic!.SpecificationVersion);
        Assert.Empty(diagnostic.Errors.Concat(diagnostic.Warnings).Select(fault => fault.ToString()));
        Assert.Equal("/api", document!.Servers!.Single().Url);
        Assert.Distinct(document.Paths.Values.SelectMany(path => path.Operations!.Values).Select(route => route.OperationId));
    }

    [Fact]
    public async Task Every_mapped_route_is_in_the_document()
    {
        var mapped =
            from endpoint in Api.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            where endpoint.Order != int.MaxValue
            from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["ANY"]
            select $"{method} {endpoint.RoutePattern.RawText!.Replace("*", "")}";

        var described =
            from path in (await Api.MustAsync("GET /openapi.json")).Json.GetProperty("paths").EnumerateObject()
            from method in path.Value.EnumerateObject()
            select $"{method.Name.ToUpperInvariant()} /api{path.Name}";

        Assert.Equal(mapped.Order(), described.Order());
    }

    [Theory]
    [InlineData("POST /people", """{"email": "a@example.com", "id": "a", "age": null}""", true)]
    [InlineData("POST /people", """{"name": "No address"}""", false)]
    [InlineData("POST /people", """{"email": "a@example.com", "nickname": "A"}""", false)]
    [InlineData("POST /people", """{"email": "a@example.com", "_rev": 1}""", false)]
    [InlineData("POST /deals", """{"closesAt": 1700000000000, "stage": null}""", true)]
    [InlineData("POST /deals", """{"stage": "lost"}""", false)]
    [InlineData("POST /deals", """{"value": "12"}""", false)]
    [InlineData("PATCH /people/{id}", """{"name": null}""", true)]
    [InlineData("PATCH /people/{id}", """{"email": null}""", false)]
    public async Task The_document_and_the_server_agree_on_a_body(string route, string body, bool isValid)
    {
        var contract = await Api.ContractAsync();

        Assert.Equal(isValid, contract.Accepts(route, body));
        Assert.Equal(isValid, (await Api.SendAsync(route.Replace("{id}", "ada"), body)).Status < 300);
    }

    [Theory]
    [InlineData("/people")]
    [InlineData("/deals")]
    [InlineData("/people/{id}/deals")]
    public async Task An_example_can_be_sent_as_it_is(string path)
    {
        await Api.MustAsync("PATCH /people/ada", """{"email": "lovelace@example.com"}""");
        var contract = await Api.ContractAsync();
        var example = contract.BodyOf($"POST {path}").GetProperty("example").GetRawText();

        Assert.True(contract.Accepts($"POST {path}", example));
        Assert.Equal("201", await OutcomeAsync($"POST {path.Replace("{id}", "ada")}", example));
    }

    [Fact]
    public async Task Every_filter_that_is_described_is_understood()
    {
        var document = OpenApiDocument.Parse((await Api.MustAsync("GET /openapi.json")).Text, "json").Document!;
        var filters = (
            from parameter in document.Paths["/deals"].Operations![HttpMethod.Get].Parameters!
            where parameter.Style == ParameterStyle.DeepObject
            from comparison in parameter.Schema!.Properties!
            let value = comparison.Key == "null" ? "true"
                : comparison.Value.Format == "date" ? "2024-03-10"
                : parameter.Name == "stage" ? "won" : "1"
            select $"{parameter.Name}[{comparison.Key}]={value}").ToList();

        Assert.Contains("title[like]=1", filters);
        Assert.Contains("createdAt[gte]=1", filters);
        foreach (var filter in filters)
        {
            await Api.MustAsync($"GET /deals?{filter}");
        }
    }

    [Fact]
    public async Task A_scope_has_only_the_operations_that_it_offers()
    {
        await using var api = await TestApi.StartAsync("""
            {"objects": {"post": {"attributes": {"title": "text"}}},
             "api": {"prefix": "/v1", "scopes": {"site": {"prefix": "/site", "objects": {"post": {"operations": ["get"]}}}}}}
            """);

        var document = await api.MustAsync("GET /v1/openapi.json");

        Assert.Equal("/api/v1", document["servers.0.url"]);
        Assert.Equal("site.posts.get", document["paths./site/posts/{id}.get.operationId"]);
        Assert.Null(document["paths./site/posts/{id}.patch"]);
        Assert.DoesNotContain("post.create", document.Text);
    }

    [Fact]
    public async Task An_object_may_share_its_name_with_what_is_built_in()
    {
        await using var api = await TestApi.StartAsync("""{"objects": {"error": {"attributes": {"limit": "number"}}}}""");

        var document = await api.MustAsync("GET /openapi.json");

        Assert.Empty(OpenApiDocument.Parse(document.Text, "json").Diagnostic!.Errors);
        Assert.Equal("201", (await api.SendAsync("POST /errors", """{"limit": 1}""")).Outcome);
        Assert.Equal(404, (await api.SendAsync("GET /errors/none")).Status);
    }

    [Fact]
    public async Task The_tool_writes_the_document_that_is_served()
    {
        using var folder = new TempFolder();
        var schema = Path.Join(folder.Path, "relate.json");
        await File.WriteAllTextAsync(schema, $"{{ {Objects} }}", TestContext.Current.CancellationToken);

        var result = await RelateTool.RunAsync("openapi", "--schema", schema, "--server", "https://crm.example.com/");

        var (written, served) = (JsonElement.Parse(result.Output), await Api.MustAsync("GET /openapi.json"));
        Assert.Equal("https://crm.example.com/api", written.GetProperty("servers")[0].GetProperty("url").GetString());
        Assert.Equal(served["paths./deals"], written.GetProperty("paths").GetProperty("/deals").GetRawText());
        Assert.Equal([schema], Directory.GetFileSystemEntries(folder.Path));
    }
}
