using Microsoft.OpenApi;
using Relate.Schema;
using Relate.Values;

namespace Relate.Http;

/// <summary>The filters of a query string, <c>field[operator]=value</c>, which is OpenAPI's deep object style.</summary>
internal sealed class FilterParameters(Components components)
{
    private static readonly string[] Comparisons = ["eq", "ne", "gt", "gte", "lt", "lte"];

    /// <summary>OpenAPI knows a parameter by its name, so a field that is called <c>limit</c> is left to <c>$where</c>.</summary>
    public IEnumerable<IOpenApiParameter> Of(RouteInfo route) =>
        !route.TakesFilters ? []
        : route.Object is not { } schema ? [components.Parameter("filters", OnAnyField)]
        : schema.Returned().Concat([Field.Id, Field.CreatedAt, Field.UpdatedAt])
            .Where(field => route.Parameters.All(declared => declared.Name != field.Name))
            .Select(field => components.Parameter($"{schema}.{field}", () => On(schema, field)));

    private static OpenApiParameter OnAnyField() => new()
    {
        Name = "filters",
        In = ParameterLocation.Query,
        Style = ParameterStyle.Form,
        Explode = true,
        Description = "Filters on the records' fields, each a parameter of its own, such as `stage=won` or `value[gte]=100`.",
        Schema = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            AdditionalProperties = new OpenApiSchema { Type = JsonSchemaType.String },
        },
    };

    private static OpenApiSchema OperatorsOf(Field field)
    {
        var operators = new Dictionary<string, IOpenApiSchema>();
        if (field.Type.IsComparable)
        {
            var value = FieldSchemas.Output(field);
            value.Description = null;
            Array.ForEach(Comparisons, name => operators[name] = value);
            operators["in"] = Described(JsonSchemaType.String, "Values, with commas between them.");
        }

        if (field.Type.Kind == ValueKind.Text)
        {
            operators["like"] = Described(JsonSchemaType.String, "A pattern in any letter case: % is any text, _ one character.");
        }

        operators["null"] = Described(JsonSchemaType.Boolean, "True for records with no value, false for those with one.");
        return new OpenApiSchema { Type = JsonSchemaType.Object, Properties = operators, AdditionalPropertiesAllowed = false };
    }

    private static OpenApiSchema Described(JsonSchemaType type, string description) =>
        new() { Type = type, Description = description };

    private OpenApiParameter On(ObjectSchema schema, Field field) => new()
    {
        Name = field.Name,
        In = ParameterLocation.Query,
        Style = ParameterStyle.DeepObject,
        Explode = true,
        Description = field.Type.IsComparable ? $"A filter. `{field}=value` is short for `{field}[eq]=value`." : "A filter.",
        Schema = components.Schema(
            field.Type is SelectType ? $"{schema}.{field}.filter" : $"{field.Type.Name}-filter", () => OperatorsOf(field)),
    };
}
