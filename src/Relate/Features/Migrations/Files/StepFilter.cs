using System.Text.Json;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>A filter in a migration file. No schema says what its fields are, so each takes the type of its operand.</summary>
internal static class StepFilter
{
    public static Func<MigrationRecord, bool> Read(StepSource step, InputNode node)
    {
        var fields = FieldsIn(node.Json).Where(field => !Field.IsBuiltInName(field.Name))
            .OrderBy(field => field.Type == JsonType.Instance).DistinctBy(field => field.Name).ToList();
        step.Reads.UnionWith(fields.Select(field => field.Name));
        var filter = Filter.All;
        try
        {
            var reader = new FilterReader(new ObjectSchema("record", fields), new RelateLimits());
            filter = node.Exists ? reader.Read(node.Json, node.Path) : filter;
        }
        catch (RelateException error)
        {
            node.Fault(error.Message);
        }

        return record =>
        {
            // Refuse a value of the wrong kind. Text sorts after numbers, so the text "1" would match a filter for above 2.
            var stored = new StoredRecord(MigrationRecord.Bytes(record.Json));
            return fields.Find(field => stored[field] is { IsMissing: false } value && value.Kind != field.Type.Kind) is { } odd
                ? throw new FormatException(
                    $"Its {odd} is {Quote.Text(stored[odd].ToString())}, and the filter needs {odd.Type.Expected}.")
                : filter.Matches(stored);
        };
    }

    private static IEnumerable<Field> FieldsIn(JsonElement filter) => filter.ValueKind switch
    {
        JsonValueKind.Array => filter.EnumerateArray().SelectMany(FieldsIn),
        JsonValueKind.Object => filter.EnumerateObject().SelectMany(entry =>
            entry.Name.StartsWith('$')
                ? FieldsIn(entry.Value)
                : [new Field(entry.Name, TypeOf(entry.Value) ?? JsonType.Instance)]),
        _ => [],
    };

    private static AttributeType? TypeOf(JsonElement operand) => operand.ValueKind switch
    {
        JsonValueKind.String => Instants.TryParse(operand.GetString()!, out _) ? DateType.Instance : TextType.Instance,
        JsonValueKind.Number => NumberType.Instance,
        JsonValueKind.True or JsonValueKind.False => BooleanType.Instance,
        JsonValueKind.Array => operand.EnumerateArray().Select(TypeOf).FirstOrDefault(type => type is not null),
        JsonValueKind.Object => operand.EnumerateObject().Where(term => term.Name != "null")
            .Select(TypeOf).FirstOrDefault(type => type is not null),
        _ => null,
    };

    private static AttributeType? TypeOf(JsonProperty term) =>
        FilterOperator.Find(term.Name) is HasOperator && TypeOf(term.Value) is { } item ? new ManyType(item) : TypeOf(term.Value);
}
