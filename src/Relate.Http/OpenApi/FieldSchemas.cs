using Microsoft.OpenApi;
using Relate.Schema;
using Relate.Values;

namespace Relate.Http;

/// <summary>The JSON Schema of one field's values.</summary>
internal static class FieldSchemas
{
    public static OpenApiSchema Output(Field field) => field.Type switch
    {
        _ when field == Field.Revision =>
            new() { Type = JsonSchemaType.Integer, Description = "Rises with each change, and is the record's ETag." },
        SelectType select => ShapeSchemas.OneOf(select.Options),
        EmailType => new() { Type = JsonSchemaType.String, Format = "email" },
        UrlType => new() { Type = JsonSchemaType.String, Format = "uri" },
        Schema.ReferenceType or BlobType => new() { Type = JsonSchemaType.String, Description = $"Holds {field.Type.Expected}." },
        { Kind: ValueKind.Date } => new() { Type = JsonSchemaType.String, Format = "date-time" },
        { Kind: ValueKind.Text } => new() { Type = JsonSchemaType.String },
        { Kind: ValueKind.Number } => new() { Type = JsonSchemaType.Number },
        { Kind: ValueKind.Boolean } => new() { Type = JsonSchemaType.Boolean },
        _ => new() { Description = "Any JSON." },
    };

    /// <param name="attribute">The attribute.</param>
    /// <param name="isNew">True for a create, where a default stands in for what is left out.</param>
    public static OpenApiSchema Input(Field attribute, bool isNew)
    {
        var value = Output(attribute);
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
}
