using Microsoft.OpenApi;
using Relate.Model;

namespace Relate.Http;

/// <summary>The JSON Schema of one field's values.</summary>
internal static class FieldSchemas
{
    public static OpenApiSchema Output(Field field) => field.Type switch
    {
        _ when field == Field.Revision =>
            new() { Type = JsonSchemaType.Integer, Description = "Rises with each change, and is the record's ETag." },
        { IsMany: true } => new() { Type = JsonSchemaType.Array, Items = Output(field.Item) },
        FileType => FileSchema(),
        { Choices: { } choices } => ShapeSchemas.OneOf(choices),
        { Kind: ValueKind.Text or ValueKind.Date } type => new()
        {
            Type = JsonSchemaType.String,
            Format = type.Format,
            Description = type.NamesSomething ? $"Holds {type.Expected}." : null,
        },
        { Kind: ValueKind.Number } => new() { Type = JsonSchemaType.Number },
        { Kind: ValueKind.Boolean } => new() { Type = JsonSchemaType.Boolean },
        _ => new() { Description = "Any JSON." },
    };

    /// <param name="attribute">The attribute.</param>
    /// <param name="isNew">True for a create, where a default stands in for what is left out.</param>
    public static OpenApiSchema Input(Field attribute, bool isNew)
    {
        var value = Output(attribute);
        if (attribute.Type.Item is FileType)
        {
            (value.Items as OpenApiSchema ?? value).Required = new HashSet<string> { NamedFile.HashKey, NamedFile.NameKey };
        }

        if (attribute.Type.Kind == ValueKind.Date)
        {
            value.Type |= JsonSchemaType.Integer;
            value.Description = "ISO 8601, or milliseconds since 1970.";
        }

        if (attribute.Rules is { } rules)
        {
            value.Title = rules.Label;
            value.Default = isNew && !rules.Default.IsMissing ? rules.Default.ToNode() : null;
            RuleKeywords.Apply(attribute, rules, value);
        }

        value.WriteOnly = attribute.Policy == FieldPolicy.WriteOnly;
        if (!attribute.NeedsValue())
        {
            value.Type |= JsonSchemaType.Null;
            value.Enum?.Add(JsonNullSentinel.JsonNull);
        }

        return value;
    }

    private static OpenApiSchema FileSchema() => new()
    {
        Type = JsonSchemaType.Object,
        Description = "An uploaded blob with a name. The server sets its size and content type.",
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            [NamedFile.HashKey] = new OpenApiSchema { Type = JsonSchemaType.String },
            [NamedFile.NameKey] = new OpenApiSchema { Type = JsonSchemaType.String, MaxLength = NamedFile.MaxNameLength },
            [NamedFile.SizeKey] = new OpenApiSchema { Type = JsonSchemaType.Integer },
            [NamedFile.ContentTypeKey] = new OpenApiSchema { Type = JsonSchemaType.String },
        },
        Required = new HashSet<string> { NamedFile.HashKey, NamedFile.NameKey, NamedFile.SizeKey, NamedFile.ContentTypeKey },
        AdditionalPropertiesAllowed = false,
    };
}
