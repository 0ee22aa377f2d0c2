using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>Describes each route as an operation of one document.</summary>
internal sealed class Operations
{
    private readonly HashSet<string> ids = [];
    private readonly Components components;
    private readonly Security security;
    private readonly Bodies bodies;
    private readonly OperationParameters parameters;
    private readonly OperationReplies replies;

    public Operations(Components components, Security security)
    {
        this.components = components;
        this.security = security;
        var shapes = new ShapeSchemas(components);
        bodies = new Bodies(shapes);
        parameters = new OperationParameters(components, shapes);
        replies = new OperationReplies(components, bodies);
    }

    public OpenApiOperation Describe(DescribedRoute route) => new()
    {
        OperationId = IdOf(route.Info),
        Summary = route.Info.Summary,
        Tags = new HashSet<OpenApiTagReference> { components.Tag(route.Tag) },
        Parameters = [.. parameters.Of(route)],
        RequestBody = route.Info.Body is { } body ? bodies.RequestOf(body) : null,
        Responses = replies.Of(route),
        Security = security.Of(route),
    };

    /// <summary>
    /// Makes a unique operation id. If an object's plural is also a built-in tag, such as <c>lists</c>, the object's route gets
    /// <c>lists.create</c> and the built-in one gets <c>lists.create2</c>.
    /// </summary>
    private string IdOf(RouteInfo route)
    {
        var plain = route.Scope is null ? $"{route.Tag}.{route.Name}" : $"{route.Scope.Name}.{route.Tag}.{route.Name}";
        var id = plain;
        for (var number = 2; !ids.Add(id); number++)
        {
            id = $"{plain}{number}";
        }

        return id;
    }
}
