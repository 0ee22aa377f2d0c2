using Microsoft.Extensions.DependencyInjection;
using Relate.Http;

[assembly: Relate.Register(typeof(Relate.Accounts.OAuthRoutes), Order = 40)]

namespace Relate.Accounts;

/// <summary>The OAuth endpoints. They count as public, since OpenIddict checks their credentials.</summary>
internal sealed class OAuthRoutes(AccountSetup setup, OAuthServer server) : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        if (!setup.HasOAuth)
        {
            return;
        }

        Get(routes, OAuthPaths.Discovery, OAuthRouteInfo.Discovery);
        Get(routes, OAuthPaths.Keys, OAuthRouteInfo.Keys);
        Get(routes, OAuthPaths.Authorize, OAuthRouteInfo.Authorize, AuthorizeAsync);
        Post(routes, OAuthPaths.Authorize, OAuthRouteInfo.AuthorizeForm, AuthorizeAsync);
        Post(routes, OAuthPaths.Token, OAuthRouteInfo.Token, IssueAsync);
        Post(routes, OAuthPaths.DeviceAuthorization, OAuthRouteInfo.DeviceAuthorization);
        Get(routes, OAuthPaths.Device, OAuthRouteInfo.Device, ConnectDeviceAsync);
        Post(routes, OAuthPaths.Device, OAuthRouteInfo.DeviceForm, ConnectDeviceAsync);
        Post(routes, OAuthPaths.Revoke, OAuthRouteInfo.Revoke);
        Get(routes, OAuthPaths.UserInfo, OAuthRouteInfo.UserInfo, DescribeUserAsync);
        Post(routes, OAuthPaths.UserInfo, OAuthRouteInfo.UserInfo with { Name = "postUserInfo" }, DescribeUserAsync);
    }

    private static Task AuthorizeAsync(HttpContext http) =>
        http.RequestServices.GetRequiredService<AuthorizationEndpoint>().ServeAsync(http);

    private static Task IssueAsync(HttpContext http) => http.RequestServices.GetRequiredService<TokenEndpoint>().ServeAsync(http);

    private static Task ConnectDeviceAsync(HttpContext http) =>
        http.RequestServices.GetRequiredService<DeviceEndpoint>().ServeAsync(http);

    private static Task DescribeUserAsync(HttpContext http) =>
        http.RequestServices.GetRequiredService<UserInfoEndpoint>().ServeAsync(http);

    private void Get(ApiRoutes routes, string path, RouteInfo info, RequestDelegate? decide = null) =>
        routes.Get($"/auth/{path}", info, Serving(path, decide));

    private void Post(ApiRoutes routes, string path, RouteInfo info, RequestDelegate? decide = null) =>
        routes.Post($"/auth/{path}", info, Serving(path, decide));

    private Handler Serving(string path, RequestDelegate? decide) =>
        _ => new(Reply.Streamed(http => server.ServeAsync(http, $"/{path}", decide)));
}
