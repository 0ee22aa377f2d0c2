using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Migrations;

/// <summary>Turns a field's single values into arrays, for an attribute that gains <c>many</c>.</summary>
/// <param name="field">The attribute.</param>
/// <param name="separator">Where a text such as <c>red, blue</c> is split. If null, each value becomes an array of one.</param>
internal sealed class ToMany(string field, string? separator)
{
    /// <summary>Reads <c>many</c> and <c>split</c> of a <c>convert</c> step. Null if the step asks for no arrays.</summary>
    public static ToMany? Read(InputNode step, string field)
    {
        var (many, split) = (step["many"], step["split"]);
        if (many.Boolean() is false)
        {
            many.Fault("This can only be true. To keep the first of many values, use a transform step.");
        }

        if (split.Exists && !many.Exists)
        {
            split.Fault("Splitting makes an array, so add \"many\": true.");
        }

        return many.Exists ? new ToMany(field, split.Exists ? split.RequiredText() : null) : null;
    }

    public MigrationStep ToStep(string objectName) => new($"convert {objectName}.{field} to many", [objectName], pipeline =>
    {
        pipeline.ChangeFamily(objectName, record => record[field] = record[field] is { } value ? ArrayOf(value) : null);
        SavedFilters.Rewrite(pipeline, objectName, Rewrite);
    });

    private JsonNode ArrayOf(JsonNode value) => value switch
    {
        JsonArray => value,
        _ when separator is not null && value.GetValueKind() == JsonValueKind.String => new JsonArray(
        [
            .. value.ToString().Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(part => JsonValue.Create(part)),
        ]),
        _ => new JsonArray(value.DeepClone()),
    };

    private JsonNode? Rewrite(JsonNode? filter)
    {
        if (filter is not JsonObject entries)
        {
            return filter is JsonArray filters ? new JsonArray([.. filters.Select(Rewrite)]) : filter?.DeepClone();
        }

        var others = new JsonObject(entries.Where(entry => entry.Key != field).Select(entry =>
            KeyValuePair.Create(entry.Key, entry.Key.StartsWith('$') ? Rewrite(entry.Value) : entry.Value?.DeepClone())));
        if (!entries.TryGetPropertyValue(field, out var operand))
        {
            return others;
        }

        List<JsonNode> parts = others.Count == 0 ? [] : [others];
        parts.AddRange(
            operand is JsonObject terms ? terms.Select(term => Rewrite(term.Key, term.Value)) : [Rewrite("eq", operand)]);
        return parts is [var only] ? only : new JsonObject { ["$and"] = new JsonArray([.. parts]) };
    }

    /// <summary>
    /// Gives the test of an array that means the same. A term that has none, such as <c>like</c>, stays as it is, so that the
    /// check of saved filters stops the migration.
    /// </summary>
    private JsonObject Rewrite(string comparison, JsonNode? operand) => (comparison, operand) switch
    {
        ("eq", { } value) when StaysWhole(value) => Term("has", value),
        ("ne", { } value) when StaysWhole(value) => new JsonObject { ["$not"] = Term("has", value) },
        ("in", JsonArray values) when values.Contains(null) => new JsonObject
        {
            ["$or"] = new JsonArray(
                Term("null", true),
                Rewrite(comparison, new JsonArray([.. values.OfType<JsonNode>().Select(value => value.DeepClone())]))),
        },
        ("in", JsonArray values) when values.All(value => StaysWhole(value!)) => Term("hasAny", values),
        _ => Term(comparison, operand),
    };

    /// <summary>False for a text that splitting would change, which no array can then hold.</summary>
    private bool StaysWhole(JsonNode value) => JsonNode.DeepEquals(ArrayOf(value), new JsonArray(value.DeepClone()));

    private JsonObject Term(string comparison, JsonNode? operand) =>
        new() { [field] = new JsonObject { [comparison] = operand?.DeepClone() } };
}
