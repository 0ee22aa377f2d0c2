using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>Turns a <see cref="Shape"/> into JSON Schema.</summary>
internal sealed class ShapeSchemas(Components components)
{
    private readonly RecordSchemas records = new(components);

    public static OpenApiSchema OneOf(IEnumerable<string> texts) =>
        new() { Type = JsonSchemaType.String, Enum = [.. texts.Select(JsonNode (text) => text)] };

    public IOpenApiSchema Of(Shape shape) => shape switch
    {
        Shape.Scalar scalar => new OpenApiSchema
        {
            Type = Enum.Parse<JsonSchemaType>(scalar.Type, ignoreCase: true),
            Format = scalar.Format,
        },
        Shape.Choice choice => OneOf(choice.Words),
        Shape.Items items => new OpenApiSchema { Type = JsonSchemaType.Array, Items = Of(items.Item) },
        Shape.Members members => Of(members),
        Shape.Either { Shapes: [] } => new OpenApiSchema(),
        Shape.Either either => new OpenApiSchema { AnyOf = [.. ChoicesOf(either).Select(Of)] },
        Shape.Named named => components.Schema(named.Name, () => Of(named.Inner)),
        Shape.RecordOf record => records.Output(record.Schema),
        Shape.NewRecordOf record => records.Create(record.Schema, record.FromPath),
        Shape.ChangesOf changes => records.Update(changes.Schema),
        _ => throw new UnreachableException($"{shape} can describe only a whole body."),
    };

    private static IEnumerable<Shape> ChoicesOf(Shape shape) =>
        shape is Shape.Either { Shapes: [_, ..] choices } ? choices.SelectMany(ChoicesOf) : [shape];

    private OpenApiSchema Of(Shape.Members members) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = members.Properties.ToDictionary(property => property.Name.TrimEnd('?'), property => Of(property.Shape)),
        Required = members.Properties.Select(property => property.Name).Where(name => !name.EndsWith('?')).ToHashSet(),
        AdditionalPropertiesAllowed = members.Others is not null,
        AdditionalProperties = members.Others is null ? null : Of(members.Others),
    };
}
