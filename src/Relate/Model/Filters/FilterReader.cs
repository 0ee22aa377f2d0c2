using System.Text.Json;

namespace Relate.Model;

/// <summary>Reads filters from JSON and from a query string. One reader counts the terms of all that it reads.</summary>
internal sealed class FilterReader(ObjectSchema schema, RelateLimits limits)
{
    private static readonly string[] Connectives = ["$and", "$or", "$not"];

    private int terms;

    /// <summary>Where days begin for <c>on</c>. Only a request sets it; roles, scopes and saved lists always use UTC.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    private static string OperatorHint => $"Use one of: {Quote.List(FilterOperator.All.Select(known => known.Name))}.";

    /// <summary>Reads <c>{"field": value, "field": {"operator": value}, "$or": [...]}</c>, whose entries must all hold.</summary>
    /// <param name="json">The filter.</param>
    /// <param name="parameter">What to blame for a fault in its structure.</param>
    public Filter Read(JsonElement json, string parameter) =>
        json.ValueKind == JsonValueKind.Object
            ? Filter.And([.. json.EnumerateObject().Select(entry => ReadEntry(entry.Name, entry.Value, parameter))])
            : throw new RecordValidationException(parameter, "A filter must be a JSON object, such as {\"stage\": \"won\"}.");

    /// <summary>Reads <c>field[operator]=text</c>.</summary>
    public Filter Read(string fieldName, string operatorName, string text) =>
        ReadTerm(operatorName, OperandOf(fieldName) with { Text = text });

    /// <summary>Reads <c>field[operator][]=text</c>, given once for each of <paramref name="texts"/>.</summary>
    public Filter Read(string fieldName, string operatorName, IReadOnlyList<string> texts) =>
        FilterOperator.Find(operatorName) is { TakesList: false }
            ? throw OperandOf(fieldName).Fault($"{fieldName}[{operatorName}] takes one value. Leave out the [] after it.")
            : ReadTerm(operatorName, OperandOf(fieldName) with { Texts = texts });

    private Filter ReadEntry(string key, JsonElement json, string parameter)
    {
        if (key.StartsWith('$'))
        {
            return ReadConnective(key, json, parameter);
        }

        var operand = OperandOf(key);
        if (json.ValueKind != JsonValueKind.Object)
        {
            return ReadTerm(EqualOperator.Implied, operand with { Json = json });
        }

        return json.GetPropertyCount() > 0
            ? Filter.And([.. json.EnumerateObject().Select(term => ReadTerm(term.Name, operand with { Json = term.Value }))])
            : throw operand.Fault($"The filter on {operand.Field} has no operator. {OperatorHint}");
    }

    private Filter ReadConnective(string key, JsonElement json, string parameter) => key switch
    {
        "$not" => Filter.Not(Read(json, parameter)),
        "$and" when json.ValueKind == JsonValueKind.Array =>
            Filter.And([.. json.EnumerateArray().Select(item => Read(item, parameter))]),
        "$or" when json.ValueKind == JsonValueKind.Array =>
            Filter.Or([.. json.EnumerateArray().Select(item => Read(item, parameter))]),
        "$and" or "$or" => throw new RecordValidationException(parameter, $"{key} must be an array of filters."),
        _ => throw new RecordValidationException(
            parameter, $"A filter has no {Quote.Text(key)}. {Quote.Suggestion(key, Connectives)}"),
    };

    private Filter ReadTerm(string operatorName, Operand operand)
    {
        if (++terms > limits.MaxFilterTerms)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxFilterTerms),
                $"The filter has more than {limits.MaxFilterTerms} terms",
                operand.Field.Name);
        }

        return FilterOperator.Find(operatorName)?.Read(operand)
            ?? throw operand.Fault($"There is no operator {Quote.Text(operatorName)}. {OperatorHint}");
    }

    private Operand OperandOf(string fieldName) => new(schema.RequireField(fieldName), limits, TimeZone);
}
