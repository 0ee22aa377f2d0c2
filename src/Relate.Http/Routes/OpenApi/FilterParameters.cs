using Microsoft.OpenApi;
using Relate.Model;

namespace Relate.Http;

/// <summary>The filters of a query string, <c>field[operator]=value</c>, which is OpenAPI's deep object style.</summary>
internal sealed class FilterParameters(Components components)
{
    /// <summary>
    /// Describes a filter for each field. Parameter names must be unique, so a field that is called <c>limit</c>, say, gets none.
    /// It can still be filtered with <c>$where</c>.
    /// </summary>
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

    private static OpenApiSchema OperatorsOf(Field field) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = FilterOperator.All.Where(known => known.AppliesTo(field.Type))
            .ToDictionary(known => known.Name, IOpenApiSchema (known) => OperandOf(known, field)),
        AdditionalPropertiesAllowed = false,
    };

    private static OpenApiSchema OperandOf(FilterOperator known, Field field)
    {
        var operand = known.Takes?.Kind switch
        {
            null when field.Type.Item is FileType => new() { Type = JsonSchemaType.String },
            null => FieldSchemas.Output(field.Item),
            ValueKind.Boolean => new() { Type = JsonSchemaType.Boolean },
            ValueKind.Number => new() { Type = JsonSchemaType.Number },
            _ => new() { Type = JsonSchemaType.String, Format = known.Takes.Format },
        };
        operand.Description = known.Takes?.Meaning;
        return operand;
    }

    private OpenApiParameter On(ObjectSchema schema, Field field) => new()
    {
        Name = field.Name,
        In = ParameterLocation.Query,
        Style = ParameterStyle.DeepObject,
        Explode = true,
        Description = field.Type.IsComparable ? $"A filter. `{field}=value` is short for `{field}[eq]=value`." : "A filter.",
        Schema = components.Schema(
            field.IsMany || field.Type.Choices is not null ? $"{schema}.{field}.filter" : $"{field.Type.Name}-filter",
            () => OperatorsOf(field)),
    };
}
