using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.DocsRoutes), Order = 260)]

namespace Relate.Http;

/// <summary>
/// The reference page. It holds nothing of the schema: its script fetches the description, with the reader's key.
/// </summary>
internal sealed class DocsRoutes : IRouteGroup
{
    /// <summary>Scalar writes its own style sheets. Nothing can be loaded from another host, or sent to one.</summary>
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src 'self' data: blob:; font-src data:; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly Shape Html = new Shape.Media("text/html");

    private static readonly RouteInfo PageInfo = new("meta", "docs", "Show the reference page")
    {
        IsPublic = true,
        Reply = Html,
        OtherReplies = [new(StatusCodes.Status401Unauthorized, "The same page, which asks for a key.", Html)],
    };

    private static readonly RouteInfo ScriptInfo = new("meta", "docsScript", "Get a script of the reference page")
    {
        IsPublic = true,
        IsConditional = true,
        Reply = new Shape.Media(DocsFiles.ScriptType),
    };

    public void Map(ApiRoutes routes)
    {
        if (routes.IsOn(RouteGroup.Docs))
        {
            routes.Get("/docs", PageInfo, call => ShowAsync(call, routes.Prefix));
            routes.Get("/docs/{script}", ScriptInfo, call => new(DocsFiles.Script(call["script"])));
        }
    }

    /// <summary>
    /// A browser cannot send an API key when it opens a page. So the 401 reply is the page too, which asks for a key.
    /// </summary>
    private static async ValueTask<Reply> ShowAsync(ApiCall call, string prefix)
    {
        var isAccepted = await IsAcceptedAsync(call);
        var page = DocsFiles.Page.Replace("{{api}}", WebUtility.HtmlEncode(call.Http.Request.PathBase + prefix));
        return Reply.Streamed(context =>
        {
            var response = context.Response;
            response.StatusCode = isAccepted ? StatusCodes.Status200OK : StatusCodes.Status401Unauthorized;
            response.Headers.WWWAuthenticate = isAccepted ? null : "Bearer";
            response.Headers.ContentSecurityPolicy = ContentPolicy;
            response.ContentType = "text/html; charset=utf-8";
            return response.WriteAsync(page, call.Aborted);
        });
    }

    private static async ValueTask<bool> IsAcceptedAsync(ApiCall call)
    {
        try
        {
            var session = await call.Http.RequestServices.GetRequiredService<SessionOpener>().OpenAsync(call.Http);
            await session.RequireAsync(_ => { }, call.Aborted);
            return true;
        }
        catch (UnauthorizedException)
        {
            return false;
        }
    }
}
