using System.Net;
using Microsoft.Extensions.Options;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.ConsoleRoutes), Order = 240)]

namespace Relate.Http;

/// <summary>The admin console. Its files hold nothing of the schema or the data: it gets those as any client does.</summary>
internal sealed class ConsoleRoutes(ConsoleFiles files, IOptions<EntraOptions> entra) : IRouteGroup
{
    private const string Path = "/console";

    /// <summary>The base address in the built page. It is replaced by the real one when the page is served.</summary>
    private const string BuiltBase = "\"/api/console/\"";

    private static readonly RouteInfo PageInfo = new("meta", "console", "Show the admin console")
    {
        IsPublic = true,
        Reply = new Shape.Media("text/html"),
    };

    private static readonly RouteInfo AssetInfo = new("meta", "consoleAsset", "Get a file of the admin console")
    {
        IsPublic = true,
        Reply = new Shape.Media([.. ConsoleFiles.MediaTypes.Values]),
    };

    /// <summary>Trusted Types make the browser itself refuse any text that is given to it as markup or script.</summary>
    private readonly string contentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
        + $"connect-src 'self'{SourceOf(entra.Value)}; base-uri 'self'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    public void Map(ApiRoutes routes)
    {
        if (routes.IsOn(RouteGroup.Console))
        {
            Handler show = _ => new(Reply.Streamed(context => SendPageAsync(context, routes.Prefix)));
            routes.Get(Path, PageInfo, show);
            routes.Get($"{Path}/{{*page}}", PageInfo with { Name = "consolePage", Summary = "Show a page of the console" }, show);
            routes.Get(
                $"{Path}/{ConsoleFiles.Assets}/{{file}}",
                AssetInfo,
                call => new(Reply.Streamed(context => SendAssetAsync(context, call["file"]))));
        }
    }

    /// <summary>The browser gets its tokens from Entra itself.</summary>
    private static string SourceOf(EntraOptions entra) =>
        entra.IsOn ? $" {new Uri(entra.AuthorityUrl).GetLeftPart(UriPartial.Authority)}" : "";

    private Task SendPageAsync(HttpContext context, string prefix)
    {
        var root = WebUtility.HtmlEncode($"{context.Request.PathBase}{prefix}{Path}/");
        context.Response.Headers.ContentSecurityPolicy = contentPolicy;
        context.Response.ContentType = "text/html; charset=utf-8";
        return context.Response.WriteAsync(files.Page.Replace(BuiltBase, $"\"{root}\""), context.RequestAborted);
    }

    private Task SendAssetAsync(HttpContext context, string name)
    {
        var (content, mediaType) = files.OpenAsset(name) ?? throw HttpRefusalException.NotFound(
            $"The console has no file {Quote.Text(name)}. Load its page again.");

        // Every file but the licences has a hash of its content in its name, so it can be cached for good.
        context.Response.Headers.CacheControl = mediaType == "text/plain" ? "no-cache" : "public, max-age=31536000, immutable";
        return TypedResults.Stream(content, $"{mediaType}; charset=utf-8").ExecuteAsync(context);
    }
}
