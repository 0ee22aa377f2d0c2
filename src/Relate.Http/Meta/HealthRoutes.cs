namespace Relate.Http;

internal sealed class HealthRoutes : IRouteGroup
{
    private static readonly JsonReply Healthy = Reply.Object(writer => writer.WriteString("status", "ok"));

    public void Map(ApiRoutes routes) => routes.Get(
        "/health",
        new RouteInfo("meta", "health", "Tell whether the app is running")
        {
            IsPublic = true,
            Reply = Shape.Object(("status", Shape.Text)),
        },
        _ => new(Healthy));
}
