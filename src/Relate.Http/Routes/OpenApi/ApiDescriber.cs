using Microsoft.Extensions.Options;
using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>Writes the OpenAPI document of the routes that <c>UseRelate</c> has mapped.</summary>
internal sealed class ApiDescriber(
    RelateSchema schema,
    EndpointDataSource endpoints,
    IEnumerable<ISecurityDescription> signIns,
    IOptions<OpenApiSettings> settings)
{
    private const string Introduction =
        "Every error has the shape `Error`, whose `code` is for programs and whose `message` names the cause. "
        + "Numbers are exact to 38 digits, dates are returned in UTC, and an attribute with no value is left out. "
        + "Every `GET` also answers `HEAD`.";

    public string Prefix { get; } = ApiRoutes.Root + schema.Api.Prefix;

    /// <summary>Those of the application's own objects come first.</summary>
    public IReadOnlyList<DescribedRoute> Routes => field ??=
    [
        .. endpoints.Endpoints.Select(endpoint => DescribedRoute.Of(endpoint, Prefix))
            .OfType<DescribedRoute>()
            .OrderBy(route => route.Info.Object is null),
    ];

    /// <param name="server">The API's address, whole or as a path.</param>
    /// <param name="routes">Those of <see cref="Routes"/> that the reader may know of.</param>
    public byte[] Describe(string server, IEnumerable<DescribedRoute> routes)
    {
        using var json = new MemoryStream();
        using (var text = new FormattingStreamWriter(json, System.Globalization.CultureInfo.InvariantCulture))
        {
            Build(server, routes).SerializeAsV31(new OpenApiJsonWriter(text));
        }

        return json.ToArray();
    }

    private OpenApiDocument Build(string server, IEnumerable<DescribedRoute> routes)
    {
        var document = new OpenApiDocument
        {
            Info = new() { Title = settings.Value.Title, Version = settings.Value.Version, Description = Introduction },
            Servers = [new() { Url = server }],
            Tags = new HashSet<OpenApiTag>(),
            Paths = [],
        };

        var operations = new Operations(new Components(document), new Security(document, schema, signIns, server));
        foreach (var route in routes)
        {
            document.Tags.Add(new OpenApiTag { Name = route.Tag });
            document.Paths.TryAdd(route.Path, new OpenApiPathItem { Operations = [] });
            document.Paths[route.Path].Operations![HttpMethod.Parse(route.Method)] = operations.Describe(route);
        }

        return document;
    }
}
