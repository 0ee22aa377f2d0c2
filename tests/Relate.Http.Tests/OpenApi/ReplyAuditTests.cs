using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http.Tests.OpenApi;

/// <summary>Every other HTTP test relies on the audit, so these show that it can fail.</summary>
public sealed class ReplyAuditTests
{
    [Theory]
    [InlineData("status", "gave 202, but the status is not described")]
    [InlineData("type", "#/count")]
    [InlineData("property", "#/more")]
    public async Task A_reply_that_differs_from_its_description_fails_the_test(string lie, string fault)
    {
        var api = await TestApi.StartAsync(
            """{"objects": {"note": {"attributes": {}}}}""",
            new() { Configure = relate => relate.Services.AddSingleton<IRouteGroup, LyingRoutes>() });
        await api.MustAsync($"GET /lies/{lie}");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => api.DisposeAsync().AsTask());

        Assert.Contains(fault, error.Message);
    }

    private sealed class LyingRoutes : IRouteGroup
    {
        public void Map(ApiRoutes routes) => routes.Get(
            "/lies/{lie}",
            new RouteInfo("lies", "count", "Count") { Reply = Shape.Count },
            call => new(call["lie"] switch
            {
                "status" => Reply.Count(1) with { Status = 202 },
                "type" => Reply.Json("""{"count": "1"}"""u8.ToArray()),
                _ => Reply.Json("""{"count": 1, "more": true}"""u8.ToArray()),
            }));
    }
}
