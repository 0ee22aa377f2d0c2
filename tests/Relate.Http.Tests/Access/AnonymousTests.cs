namespace Relate.Http.Tests.Access;

public sealed class AnonymousTests
{
    private const string Objects =
        """ "objects": {"post": {"ownedBy": "by", "attributes": {"by": "text", "live": "boolean"}}} """;

    [Fact]
    public async Task The_anonymous_role_owns_nothing_and_bad_credentials_never_fall_back_to_it()
    {
        const string Access = """ "access": {"roles": {"guest": ["post.create", "post.read:own"]}, "anonymousRole": "guest"} """;
        await using var api = await TestApi.StartAsync($"{{{Objects}, {Access}}}", new() { Open = false });

        Assert.Null((await api.MustAsync("POST /posts", "{}"))["by"]);
        Assert.Empty(await api.WalkAsync("/posts"));
        Assert.Equal("401 UNAUTHORIZED", await api.As("nonsense").OutcomeAsync("GET /posts"));
        Assert.Equal("401 UNAUTHORIZED", await api.With("Authorization", "Basic eDp5").OutcomeAsync("GET /posts"));
    }

    [Fact]
    public async Task A_scope_can_be_open_to_all_or_require_a_role()
    {
        const string Rest = """
            "api": {"scopes": {
              "public": {"prefix": "/public", "anonymous": true,
                         "objects": {"post": {"operations": ["list"], "filter": {"live": true}}}},
              "staff": {"prefix": "/staff", "roles": ["editor"], "objects": "all"}
            }},
            "access": {"roles": {"editor": ["post.*"], "reader": ["post.read"]}}
            """;
        await using var api = await TestApi.StartAsync($"{{{Objects}, {Rest}}}", new() { Open = false });
        var (editor, reader) = (await api.WithKeyAsync("editor"), await api.WithKeyAsync("reader"));
        var live = await editor.CreateAsync("/staff/posts", """{"live": true}""");
        await editor.CreateAsync("/staff/posts");

        Assert.Equal([live], await api.WalkAsync("/public/posts"));
        Assert.Equal("401 UNAUTHORIZED", await api.OutcomeAsync("GET /staff/posts"));
        Assert.Equal("401 UNAUTHORIZED", await api.OutcomeAsync("GET /activities"));
        Assert.Equal("403 FORBIDDEN", await reader.OutcomeAsync("GET /staff/posts"));
        Assert.Equal(
            """[{"name":"public","prefix":"/public","objects":{"post":["list"]}}]""",
            (await reader.MustAsync("GET /auth/me"))["scopes"]);
    }

    [Theory]
    [InlineData(""" "access": {"roles": {"a": ["psot.read"]}} """, "Did you mean \"post\"")]
    [InlineData(""" "access": {"roles": {"a": ["post.raed"]}} """, "no action")]
    [InlineData(""" "access": {"roles": {"a": ["post.read:mine"]}} """, ":own or :any")]
    [InlineData(""" "access": {"roles": {"a": [{"allow": "post.read", "where": {"x": 1}}]}} """, "no field")]
    [InlineData(""" "access": {"roles": {"a": [{"allow": "post.read", "where": {"by": "$caller.di"}}]}} """, "$caller.id")]
    [InlineData(""" "access": {"roles": {"a": [{"allow": "post.read", "where": {"by": "u:$caller.id"}}]}} """, "whole value")]
    [InlineData(""" "access": {"roles": {"a": [{"allow": "*", "where": {"live": true}}]}} """, "one object")]
    [InlineData(""" "access": {"roles": {"a": {"permissions": [], "hidden": ["post.x"]}}} """, "no attribute")]
    [InlineData(""" "access": {"defaultRole": "b"} """, "no role")]
    [InlineData(""" "access": {"anonymousRole": "admin"} """, "let anyone")]
    [InlineData(""" "api": {"scopes": {"s": {"anonymous": true, "objects": "all"}}} """, "operations")]
    public void Access_that_names_nothing_or_opens_too_much_stops_the_start(string section, string message) =>
        Assert.Contains(
            message, Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse($"{{{Objects}, {section}}}")).Message);
}
