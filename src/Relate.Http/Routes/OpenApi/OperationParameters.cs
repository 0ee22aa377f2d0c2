using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>What a route takes in its path, query string and headers.</summary>
internal sealed class OperationParameters(Components components, ShapeSchemas shapes)
{
    private readonly FilterParameters filters = new(components);

    public IEnumerable<IOpenApiParameter> Of(DescribedRoute route) =>
        [.. route.Segments.Select(Segment), .. route.Info.Parameters.Select(Query), .. filters.Of(route.Info), .. Headers(route)];

    private OpenApiParameter Segment(string name) =>
        new() { Name = name, In = ParameterLocation.Path, Required = true, Schema = shapes.Of(Shape.Text) };

    private OpenApiParameter Query(Parameter parameter) => new()
    {
        Name = parameter.Name,
        In = ParameterLocation.Query,
        Description = parameter.Description,
        Schema = shapes.Of(parameter.Shape),
    };

    private IEnumerable<IOpenApiParameter> Headers(DescribedRoute route)
    {
        if (route.Info.IsConditional)
        {
            yield return route.IsRead
                ? Header("If-None-Match", "An ETag that you hold. If it is still current, the reply is 304.")
                : Header("If-Match", "The revision that you last saw. If the record has changed since, the reply is 412.");
        }

        if (route.Info.IsPublic)
        {
            yield break;
        }

        if (route.TakesIdempotencyKey)
        {
            yield return Header(IdempotentRequest.Header, "Makes a retry safe: the same key gets the first reply for 24 hours.");
        }

        yield return Header(SessionOpener.WorkspaceHeader, "The workspace, if it is not the default one.");
    }

    private IOpenApiParameter Header(string name, string description) => components.Parameter(
        name,
        () => new OpenApiParameter
        {
            Name = name,
            In = ParameterLocation.Header,
            Description = description,
            Schema = shapes.Of(Shape.Text),
        });
}
