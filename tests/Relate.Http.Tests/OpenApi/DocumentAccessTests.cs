using Microsoft.OpenApi;

namespace Relate.Http.Tests.OpenApi;

public sealed class DocumentAccessTests
{
    private const string Objects = """
        "objects": {
          "post": {"ownedBy": "author", "attributes": {
            "title": "text", "author": {"type": "text", "required": true},
            "views": {"type": "number", "readOnly": true}, "pin": {"type": "text", "writeOnly": true},
            "spamScore": {"type": "number", "serverOnly": true}}},
          "salary": {"plural": "salaries", "attributes": {"amount": "number"}}}
        """;

    private static readonly TestApiOptions Closed = new() { Open = false };

    [Fact]
    public async Task Field_policies_decide_what_each_shape_has()
    {
        await using var api = await TestApi.StartAsync($"{{ {Objects} }}");

        var reply = await api.MustAsync("GET /openapi.json");

        var shapes = Read(reply).Components!.Schemas!;
        Assert.Equal(["id", "title", "author", "pin"], shapes["post.create"].Properties!.Keys);
        Assert.Equal(
            ["id", "createdAt", "updatedAt", "_rev", "title", "author", "pin"], shapes["post.update"].Properties!.Keys);
        Assert.Equal(["title", "author", "views"], shapes["post.record"].Properties!.Keys.Skip(4));
        Assert.DoesNotContain("post.pin", Read(reply).Components!.Parameters!.Keys);
        Assert.DoesNotContain("spamScore", reply.Text);
        Assert.True((await api.ContractAsync()).Accepts("POST /posts", "{}"));
    }

    [Fact]
    public async Task Each_caller_sees_only_the_objects_that_they_may_use()
    {
        await using var api = await TestApi.StartAsync(
            $$"""{ {{Objects}}, "access": {"roles": {"guest": ["post.read"]}, "anonymousRole": "guest"} }""", Closed);
        var admin = await api.WithKeyAsync("admin");

        Assert.Contains("/salaries", Read(await admin.MustAsync("GET /openapi.json")).Paths.Keys);
        var forGuests = await api.MustAsync("GET /openapi.json");
        Assert.Contains("/salaries", Read(await admin.MustAsync("GET /openapi.json")).Paths.Keys);

        Assert.DoesNotContain("salar", forGuests.Text);
        Assert.Contains(Read(forGuests).Paths["/posts"].Operations![HttpMethod.Get].Security!, way => way.Count == 0);
        Assert.Null(forGuests["paths./posts.post.security"]);
        Assert.Equal(200, (await api.SendAsync("GET /docs")).Status);
    }

    [Fact]
    public async Task The_ways_to_sign_in_follow_the_settings()
    {
        var tenant = Guid.NewGuid();
        var settings = new Dictionary<string, string?>
        {
            ["Relate:Entra:ClientId"] = $"{Guid.NewGuid()}",
            ["Relate:Entra:TenantId"] = $"{tenant}",
            ["Relate:Entra:Instance"] = "http://127.0.0.1/",
            ["Relate:OpenApi:Title"] = "Payroll",
        };
        await using var api = await TestApi.StartAsync($"{{ {Objects} }}", new() { Settings = settings });

        var reply = await api.MustAsync("GET /openapi.json");

        Assert.Equal("Payroll", reply["info.title"]);
        Assert.Equal("bearer", reply["components.securitySchemes.bearer.scheme"]);
        Assert.Equal(
            $"http://127.0.0.1/{tenant}/v2.0/.well-known/openid-configuration",
            reply["components.securitySchemes.entra.openIdConnectUrl"]);
        Assert.Empty(
            reply.Json.GetProperty("paths").GetProperty("/health").GetProperty("get").GetProperty("security").EnumerateArray());
    }

    private static OpenApiDocument Read(ApiReply reply) => OpenApiDocument.Parse(reply.Text, "json").Document!;
}
