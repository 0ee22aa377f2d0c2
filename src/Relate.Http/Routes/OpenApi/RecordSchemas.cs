using Microsoft.OpenApi;
using Relate.Model;

namespace Relate.Http;

/// <summary>
/// Describes an object's records as returned, created and updated: <c>deal.record</c>, <c>deal.create</c> and <c>deal.update</c>.
/// The dot keeps these names apart from those of built-in shapes.
/// </summary>
internal sealed class RecordSchemas(Components components)
{
    /// <summary>No attribute is promised, not even a required one, since any role may be made to hide it.</summary>
    public IOpenApiSchema Output(ObjectSchema schema) => components.Schema($"{schema}.record", () =>
    {
        var record = Closed($"A record of {schema}, as it is returned.");
        foreach (var field in Field.BuiltIn)
        {
            Add(record, field, FieldSchemas.Output(field), isRequired: true);
        }

        AddObjectName(record, schema, isRequired: true);
        foreach (var attribute in schema.Returned())
        {
            Add(record, attribute, FieldSchemas.Output(attribute), isRequired: false);
        }

        return record;
    });

    public IOpenApiSchema Create(ObjectSchema schema, Field? fromPath) => components.Schema(
        fromPath is null ? $"{schema}.create" : $"{schema}.create.by.{fromPath}",
        () => Input(schema, $"A new record of {schema}.", schema.Accepted().Where(known => known != fromPath), isNew: true));

    public IOpenApiSchema Update(ObjectSchema schema) => components.Schema(
        $"{schema}.update",
        () => Input(schema, $"Changes to a record of {schema}. Null clears an attribute.", schema.Accepted(), isNew: false));

    private static OpenApiSchema Input(ObjectSchema schema, string description, IEnumerable<Field> attributes, bool isNew)
    {
        var input = Closed(description);
        var id = FieldSchemas.Output(Field.Id);
        id.Description = $"Only for a new record, whose id the server chooses otherwise. An id is {RecordIds.Expected}.";
        Add(input, Field.Id, id, isRequired: false);
        AddObjectName(input, schema, isRequired: false);
        foreach (var field in isNew ? [] : Field.BuiltIn.Except([Field.Id]))
        {
            var echo = FieldSchemas.Output(field);
            echo.Description = field == Field.Revision ? "Acts as If-Match." : "Passed over, so that a record can be sent back.";
            Add(input, field, echo, isRequired: false);
        }

        foreach (var attribute in attributes)
        {
            var value = FieldSchemas.Input(attribute, isNew);
            Add(input, attribute, isNew ? value : OrOperators(attribute, value), isNew && schema.MustBeSent(attribute));
        }

        return input;
    }

    /// <summary>An update also takes operators such as <c>$inc</c>, unless the attribute is write-only.</summary>
    private static OpenApiSchema OrOperators(Field attribute, OpenApiSchema value)
    {
        var operators = Closed("Changes the value that the record has. Callers who race lose nothing.");
        operators.MinProperties = 1;
        foreach (var known in attribute.Policy == FieldPolicy.WriteOnly ? [] : UpdateOperator.For(attribute))
        {
            operators.Properties![known.Name] = attribute.Type.Item is FileType
                ? FieldSchemas.Input(attribute, isNew: false)
                : FieldSchemas.Output(attribute);
        }

        return operators.Properties!.Count == 0 ? value : new OpenApiSchema { AnyOf = [value, operators] };
    }

    private static OpenApiSchema Closed(string description) => new()
    {
        Type = JsonSchemaType.Object,
        Description = description,
        Properties = new Dictionary<string, IOpenApiSchema>(),
        Required = new HashSet<string>(),
        AdditionalPropertiesAllowed = false,
    };

    private static void AddObjectName(OpenApiSchema record, ObjectSchema schema, bool isRequired)
    {
        if (schema.IsInFamily)
        {
            Add(record, Field.Object, ShapeSchemas.OneOf([schema.Name]), isRequired);
        }
    }

    private static void Add(OpenApiSchema record, Field field, OpenApiSchema value, bool isRequired)
    {
        record.Properties![field.Name] = value;
        if (isRequired)
        {
            record.Required!.Add(field.Name);
        }
    }
}
