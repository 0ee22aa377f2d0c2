using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>Sorts the forms of a body by media type.</summary>
internal sealed class Bodies(ShapeSchemas shapes)
{
    private const string Json = "application/json";

    /// <remarks>
    /// A record's form is described in words and not as a media type. Generators join a body's media types into one union,
    /// and a form's loose type would then let any JSON compile.
    /// </remarks>
    public OpenApiRequestBody RequestOf(Shape body) => new()
    {
        Required = true,
        Content = Of(body),
        Description = (body is Shape.Either { Shapes: [var first, ..] } ? first : body) is Shape.NewRecordOf or Shape.ChangesOf
            ? "The same fields can be sent as a form, URL-encoded or multipart. A part with a file fills a blob attribute."
            : null,
    };

    public Dictionary<string, OpenApiMediaType> Of(Shape body)
    {
        var forms = body is Shape.Either { Shapes: var choices } && choices.Any(choice => choice is Shape.Media)
            ? choices
            : [body];
        var content = new Dictionary<string, OpenApiMediaType>();
        if (forms.Where(form => form is not Shape.Media).ToArray() is [var first, ..] plain)
        {
            content[Json] = new()
            {
                Schema = shapes.Of(plain.Length == 1 ? first : Shape.AnyOf(plain)),
                Example = Examples.Of(first),
            };
        }

        foreach (var media in forms.OfType<Shape.Media>())
        {
            foreach (var type in media.Types)
            {
                content.TryAdd(type, new() { Schema = media.Content is { } shape ? shapes.Of(shape) : FileOf(type) });
            }
        }

        return content;
    }

    /// <summary>A JSON file gets an empty schema, since "string" would mean that its content is one JSON string.</summary>
    private static OpenApiSchema FileOf(string type) =>
        type == Json ? new() : new() { Type = JsonSchemaType.String, Format = "binary" };
}
