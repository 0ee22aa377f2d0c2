using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>The parts of a document that are written once, when they are first referred to.</summary>
internal sealed class Components(OpenApiDocument document)
{
    private readonly HashSet<(Type Kind, string Name)> written = [];

    public IOpenApiSchema Schema(string name, Func<IOpenApiSchema> describe)
    {
        Add(name, describe);
        return new OpenApiSchemaReference(name, document);
    }

    public IOpenApiParameter Parameter(string name, Func<IOpenApiParameter> describe)
    {
        Add(name, describe);
        return new OpenApiParameterReference(name, document);
    }

    public IOpenApiResponse Response(string name, Func<IOpenApiResponse> describe)
    {
        Add(name, describe);
        return new OpenApiResponseReference(name, document);
    }

    public IOpenApiHeader Header(string name, Func<IOpenApiHeader> describe)
    {
        Add(name, describe);
        return new OpenApiHeaderReference(name, document);
    }

    public OpenApiTagReference Tag(string name) => new(name, document);

    private void Add<T>(string name, Func<T> describe)
    {
        if (written.Add((typeof(T), name)))
        {
            document.AddComponent(name, describe());
        }
    }
}
