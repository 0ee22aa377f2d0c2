using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http.Tests.Access;

public sealed class GuardTests
{
    private const string Schema = """
        {
          "objects": {"note": {"ownedBy": "by", "attributes": {"by": "text"}}},
          "api": {"scopes": {"a": {"prefix": "/a", "objects": "all"}, "b": {"prefix": "/b", "objects": "all"}}},
          "access": {"permissions": ["billing.refund"],
                     "roles": {"member": ["note.*:own"], "clerk": ["billing.*", "note.update", "note.read"]}}
        }
        """;

    private static readonly Dictionary<string, Guard> Guards = new()
    {
        ["role"] = Guard.Role("clerk"),
        ["named"] = Guard.Permission("billing.refund"),
        ["some"] = Guard.Permission("note.update"),
        ["any"] = Guard.Permission("note.update:any"),
        ["either"] = Guard.AnyOf(Guard.Role("member"), Guard.Role("admin")),
        ["both"] = Guard.AllOf(Guard.Permission("note.read"), Guard.Not(Guard.Role("clerk"))),
        ["check"] = Guard.Check("an admin", (caller, _) => new(caller.IsAdmin)),
    };

    [Theory]
    [InlineData("member", "some either both")]
    [InlineData("clerk", "role named some any")]
    [InlineData("admin", "named some any either both check")]
    public async Task Each_guard_lets_through_just_those_who_meet_it(string role, string expected)
    {
        await using var api = await StartGuardedAsync();

        Assert.Equal(expected, await PassedAsync(await api.WithKeyAsync(role)));
    }

    [Fact]
    public async Task A_narrowed_token_has_only_what_both_it_and_its_user_have()
    {
        await using var api = await StartGuardedAsync();
        var user = await (await api.WithKeyAsync("admin")).MustAsync("POST /admin/users", """{"roles": ["admin", "clerk"]}""");
        var narrowed = api.As($"narrow {user["user.id"]}");

        Assert.Equal("named", await PassedAsync(narrowed));
        Assert.Equal("200", await narrowed.OutcomeAsync("GET /a/notes"));
        Assert.Equal("403 FORBIDDEN", await narrowed.OutcomeAsync("POST /a/notes", "{}"));
        Assert.Equal("403 FORBIDDEN", await narrowed.OutcomeAsync("GET /admin/users"));
    }

    [Fact]
    public async Task An_own_route_is_closed_unless_it_says_otherwise()
    {
        await using var api = await StartAsync(options => options.MapRoutes = routes =>
        {
            routes.MapGet("/who", async (HttpRequest request) => (await request.HttpContext.GetCallerAsync()).Id);
            routes.MapGet("/hello", () => "hello").AllowAnonymous();
        });
        var member = await api.WithKeyAsync("member");

        Assert.Equal("401 UNAUTHORIZED", await api.OutcomeAsync("GET /who"));
        Assert.Equal(await member.IdAsync(), (await member.MustAsync("GET /who")).Text);
        Assert.Equal("hello", (await api.MustAsync("GET /hello")).Text);
    }

    [Fact]
    public async Task Head_takes_an_applications_own_route_for_it_or_else_its_guarded_get()
    {
        await using var api = await StartAsync(options => options.MapRoutes = routes =>
        {
            routes.MapGet("/who", () => "you");
            routes.MapMethods("/health", ["HEAD"], () => Results.Accepted()).AllowAnonymous();
        });
        var member = await api.WithKeyAsync("member");

        Assert.Equal(401, (await api.SendAsync("HEAD /who")).Status);
        Assert.Equal(200, (await member.SendAsync("HEAD /who")).Status);
        Assert.Equal(202, (await api.SendAsync("HEAD /health")).Status);
    }

    [Fact]
    public async Task Middleware_runs_in_its_own_scope_only()
    {
        await using var api = await StartAsync(options => options.UseInScope("a", async (context, next) =>
        {
            context.Response.Headers["Seen"] = (await context.GetCallerAsync()).Roles[0];
            await next(context);
        }));
        var member = await api.WithKeyAsync("member");

        Assert.Equal("member", (await member.MustAsync("GET /a/notes")).Headers["Seen"]);
        Assert.DoesNotContain("Seen", (await member.MustAsync("GET /b/notes")).Headers.Keys);
    }

    [Fact]
    public Task A_guard_that_names_nothing_stops_the_start() => Assert.ThrowsAsync<RecordValidationException>(() =>
        StartAsync(
            options => options.MapRoutes = routes => routes.MapGet("/x", () => "").RequireGuard(Guard.Permission("nite.read"))));

    private static async Task<string> PassedAsync(ApiClient client)
    {
        var outcomes = await Task.WhenAll(Guards.Keys.Select(name => client.OutcomeAsync($"GET /{name}")));
        Assert.All(outcomes, outcome => Assert.True(outcome is "200" or "403 FORBIDDEN", outcome));
        return string.Join(' ', Guards.Keys.Where((_, index) => outcomes[index] == "200"));
    }

    private static Task<TestApi> StartGuardedAsync() => StartAsync(options => options.MapRoutes = routes =>
    {
        foreach (var (name, guard) in Guards)
        {
            routes.MapGet($"/{name}", () => "ok").RequireAuthorization(guard.ToPolicy());
        }
    });

    private static Task<TestApi> StartAsync(Action<HttpApiOptions> configure) => TestApi.StartAsync(
        Schema,
        new() { Open = false, Configure = relate => relate.AddBearerScheme<NarrowScheme>().Services.Configure(configure) });

    private sealed class NarrowScheme : IBearerScheme
    {
        public string Name => "narrow";

        public bool IsOn => true;

        public ValueTask<Caller?> ReadAsync(HttpContext context, string token) =>
            new(token.Split(' ') is ["narrow", var id] ? new NarrowCaller(id) : null);
    }

    private sealed class NarrowCaller(string id) : UserCaller
    {
        protected override ValueTask<User?> FindUserAsync(UnitOfWork work) => new UserStore(work).FindAsync(id);

        protected override ValueTask CheckSignInAsync(UnitOfWork work, User user) => ValueTask.CompletedTask;

        protected override IEnumerable<Permission> Ceiling(UnitOfWork work) =>
            [Permission.Parse("note.read", work.Schema), Permission.Parse("billing.refund", work.Schema)];
    }
}
