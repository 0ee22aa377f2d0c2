using System.Text.Json;
using Relate.Schema;
using Relate.Values;

namespace Relate.Queries;

/// <summary>Reads filters from JSON and from a query string. One reader counts the terms of all that it reads.</summary>
internal sealed class FilterReader(ObjectSchema schema, RelateLimits limits)
{
    private static readonly string[] Connectives = ["$and", "$or", "$not"];
    private static readonly string[] Operators = ["eq", "ne", "gt", "gte", "lt", "lte", "in", "like", "null"];

    private static readonly Dictionary<string, Comparator> Comparators = new()
    {
        ["gt"] = Comparator.Above,
        ["gte"] = Comparator.AtLeast,
        ["lt"] = Comparator.Below,
        ["lte"] = Comparator.AtMost,
    };

    private int terms;

    /// <summary>Reads <c>{"field": value, "field": {"operator": value}, "$or": [...]}</c>, whose entries must all hold.</summary>
    /// <param name="json">The filter.</param>
    /// <param name="parameter">What to blame for a fault in its structure.</param>
    public Filter Read(JsonElement json, string parameter) =>
        json.ValueKind == JsonValueKind.Object
            ? Filter.And([.. json.EnumerateObject().Select(entry => ReadEntry(entry.Name, entry.Value, parameter))])
            : throw new RecordValidationException(parameter, "A filter must be a JSON object, such as {\"stage\": \"won\"}.");

    /// <summary>Reads <c>field[operator]=text</c>.</summary>
    public Filter Read(string fieldName, string operatorName, string text) =>
        ReadTerm(schema.RequireField(fieldName), operatorName, new Operand(default, text));

    private Filter ReadEntry(string key, JsonElement json, string parameter)
    {
        if (key.StartsWith('$'))
        {
            return ReadConnective(key, json, parameter);
        }

        var field = schema.RequireField(key);
        if (json.ValueKind != JsonValueKind.Object)
        {
            return ReadTerm(field, "eq", new Operand(json, null));
        }

        return json.GetPropertyCount() > 0
            ? Filter.And([.. json.EnumerateObject().Select(term => ReadTerm(field, term.Name, new Operand(term.Value, null)))])
            : throw Fault(field, $"The filter on {field} has no operator. Use one of: {Quote.List(Operators)}.");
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

    private Filter ReadTerm(Field field, string name, Operand operand)
    {
        if (++terms > limits.MaxFilterTerms)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxFilterTerms), $"The filter has more than {limits.MaxFilterTerms} terms", field.Name);
        }

        return name switch
        {
            "eq" => Filter.Equal(field, ValueOf(field, operand)),
            "ne" => Filter.Not(Filter.Equal(field, ValueOf(field, operand))),
            "in" => Filter.In(field, ItemsOf(field, operand).Select(item => ValueOf(field, item))),
            "like" => Filter.Like(field, PatternOf(field, operand)),
            "null" when operand.TryParse(BooleanType.Instance, out var isNull) =>
                isNull.Boolean ? Filter.Equal(field, Value.Missing) : Filter.Not(Filter.Equal(field, Value.Missing)),
            "null" => throw Fault(field, $"{field}[null] must be true or false."),
            _ when Comparators.TryGetValue(name, out var comparator) => operand.IsNull
                ? throw Fault(field, $"{field}[{name}] needs a value: nothing is above or below null.")
                : Filter.Compare(field, comparator, ValueOf(field, operand)),
            _ => throw Fault(field, $"There is no operator {Quote.Text(name)}. Use one of: {Quote.List(Operators)}."),
        };
    }

    private static Value ValueOf(Field field, Operand operand)
    {
        if (operand.IsNull)
        {
            return Value.Missing;
        }

        if (!field.Type.IsComparable)
        {
            throw Fault(field, $"{field} is {field.Type.Name}, so a filter can only ask whether it is null.");
        }

        return operand.TryParse(field.Type, out var value)
            ? value
            : throw Fault(field, $"A filter on {field} needs {field.Type.Expected}, not {operand}.");
    }

    private static string PatternOf(Field field, Operand operand)
    {
        if (field.Type.Kind != ValueKind.Text)
        {
            throw Fault(field, $"like works on text, and {field} is a {field.Type.Name}.");
        }

        return operand.TryParse(TextType.Instance, out var pattern) && pattern.Text.Length <= LikePattern.MaxLength
            ? pattern.Text
            : throw Fault(field, $"{field}[like] needs a pattern of at most {LikePattern.MaxLength} characters.");
    }

    private static RecordValidationException Fault(Field field, string message) => new(field.Name, message);

    private IEnumerable<Operand> ItemsOf(Field field, Operand operand)
    {
        var items = operand.Text?.Split(',').Select(text => new Operand(default, text))
            ?? (operand.Json.ValueKind == JsonValueKind.Array
                ? operand.Json.EnumerateArray().Select(item => new Operand(item, null))
                : throw Fault(field, $"{field}[in] needs an array of values."));
        return items.Skip(limits.MaxInValues).Any()
            ? throw new LimitExceededException(
                nameof(RelateLimits.MaxInValues), $"{field}[in] has more than {limits.MaxInValues} values", field.Name)
            : items;
    }

    /// <summary>The right side of a term: text from a query string, or else JSON.</summary>
    private readonly record struct Operand(JsonElement Json, string? Text)
    {
        public bool IsNull => Json.ValueKind == JsonValueKind.Null;

        public bool TryParse(AttributeType type, out Value value) =>
            Text is null ? type.TryParse(Json, out value) : type.TryParse(Text, out value);

        public override string ToString() => Text is null ? Quote.Shorten(Json.GetRawText()) : Quote.Text(Text);
    }
}
