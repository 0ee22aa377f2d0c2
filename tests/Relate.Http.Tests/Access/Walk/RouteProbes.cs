using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http.Tests.Access;

/// <summary>One request to one route.</summary>
internal sealed record Probe(RouteInfo Info, string Request, string? Body);

/// <summary>
/// Makes requests for every mapped route from its pattern and description, naming the records that it is given.
/// </summary>
/// <param name="ids">What to put in a path, by the kind of thing that it is the id of.</param>
internal sealed class RouteProbes(IReadOnlyDictionary<string, string> ids)
{
    private static readonly (string Name, string Value)[] Queries =
    [
        ("$count", "true"), ("$expand", "company"), ("$expand", "deals"), ("$search", "classif"), ("$groupBy", "title"),
        ("$max", "title"), ("$format", "ndjson"), ("$explain", "true"), ("include", "relationships,lists"),
        ("$counts", "deals"), ("$sort", "company.name"), ("$groupBy", "company.name,title"),
    ];

    public IEnumerable<Probe> For(TestApi api) =>
        from endpoint in api.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
        where endpoint.Order != int.MaxValue
        let info = endpoint.Metadata.GetRequiredMetadata<RouteInfo>()
        from method in endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods
        from path in PathsOf(endpoint)
        from query in QueriesOf(info)
        from body in BodiesOf(info)
        select new Probe(info, $"{method} {path}{query}", body);

    private static IEnumerable<string> QueriesOf(RouteInfo info) => Queries
        .Where(query => info.Parameters.Any(parameter => parameter.Name == query.Name))
        .Select(query => $"?{query.Name}={query.Value}")
        .Prepend("");

    /// <summary>A segment is tried with every id, since a route's pattern does not say which kind it takes.</summary>
    private IEnumerable<string> PathsOf(RouteEndpoint endpoint) => ids.Values
        .Select(id => string.Concat(endpoint.RoutePattern.PathSegments.Skip(1).Select(segment => "/" + string.Concat(
            segment.Parts.Select(part => part switch
            {
                RoutePatternLiteralPart literal => literal.Content,
                RoutePatternParameterPart parameter => ValueOf(parameter.Name, id),
                _ => ".",
            })))))
        .Distinct();

    private string ValueOf(string name, string id) => name switch
    {
        "object" or "plural" => "deal",
        "recordId" => ids["deal"],
        _ => ids.GetValueOrDefault(name, id),
    };

    private IEnumerable<string?> BodiesOf(RouteInfo info) => info.Body switch
    {
        null => [null],
        Shape.Media { Content: Shape.Members members } => [Sample(members, "", isFull: true)!.ToJsonString()],
        Shape.Media => [$$"""[{"id": "{{ids["deal"]}}", "title": "x"}]""", """[{"code": "taken", "title": "x"}]"""],
        var shape => new[] { Sample(shape, "", isFull: false), Sample(shape, "", isFull: true) }
            .Select(json => json?.ToJsonString())
            .Distinct(),
    };

    private JsonNode? Sample(Shape shape, string name, bool isFull) => shape switch
    {
        Shape.Named named => Sample(named.Inner, name, isFull),
        Shape.Either { Shapes: [var first, ..] } => Sample(first, name, isFull),
        Shape.Items items => new JsonArray(Sample(items.Item, name, isFull)),
        Shape.Choice choice => choice.Words.Contains("update") ? "update" : choice.Words[0],
        Shape.Members members => new JsonObject(members.Properties
            .Where(property => isFull || !property.Name.EndsWith('?'))
            .Where(property => property.Name != "ifMatch?")
            .ToDictionary(
                property => property.Name.TrimEnd('?'), property => Sample(property.Shape, property.Name.TrimEnd('?'), isFull))),
        Shape.NewRecordOf { Schema.Name: "deal" } when isFull => new JsonObject { ["company"] = ids["company"] },
        Shape.NewRecordOf or Shape.ChangesOf => new JsonObject { ["code"] = "taken", ["title"] = "x" },
        Shape.Scalar { Format: "date-time" } => "2999-01-01T00:00:00Z",
        Shape.Scalar { Type: "string" } => name switch
        {
            "object" => "deal",
            "role" or "roles" => "admin",
            "name" or "type" => "x",
            _ => ids["deal"],
        },
        Shape.Scalar { Type: "boolean" } => true,
        Shape.Scalar => 1,
        _ => new JsonObject(),
    };
}
