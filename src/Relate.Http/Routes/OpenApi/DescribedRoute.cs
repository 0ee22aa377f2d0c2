using Microsoft.AspNetCore.Routing.Patterns;

namespace Relate.Http;

/// <summary>A mapped route, with its path as OpenAPI writes it.</summary>
/// <param name="Method">In capitals.</param>
/// <param name="Path">What follows the API's prefix, such as <c>/deals/{id}</c>.</param>
/// <param name="Segments">The names of the path's variable segments.</param>
/// <param name="Info">What it takes and gives.</param>
internal sealed record DescribedRoute(string Method, string Path, IReadOnlyList<string> Segments, RouteInfo Info)
{
    public bool IsRead => HttpMethods.IsGet(Method);

    public bool TakesIdempotencyKey => !IsRead && Info is { IsPublic: false, KeepsNoReply: false };

    /// <summary>The group that it is listed under. Each scope has groups of its own.</summary>
    public string Tag => Info.Scope is null ? Info.Tag : $"{Info.Tag} ({Info.Scope.Name})";

    /// <returns>Null for a fallback, and for an endpoint that was not mapped through <see cref="ApiRoutes"/>.</returns>
    public static DescribedRoute? Of(Endpoint? endpoint, string prefix)
    {
        if (endpoint is not RouteEndpoint { RoutePattern: var pattern } || endpoint.IsFallback()
            || endpoint.Metadata.GetMetadata<RouteInfo>() is not { } info)
        {
            return null;
        }

        var path = string.Concat(pattern.PathSegments.Select(segment => $"/{string.Concat(segment.Parts.Select(Spell))}"));
        return new DescribedRoute(
            endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods.Single(),
            path[prefix.Length..],
            [.. pattern.Parameters.Select(parameter => parameter.Name)],
            info);
    }

    public override string ToString() => $"{Method} {Path}";

    private static string Spell(RoutePatternPart part) => part switch
    {
        RoutePatternParameterPart parameter => $"{{{parameter.Name}}}",
        RoutePatternSeparatorPart separator => separator.Content,
        _ => ((RoutePatternLiteralPart)part).Content,
    };
}
