using System.Text.Json.Nodes;

namespace Relate.Sdk;

/// <summary>Spells filters as JSON.</summary>
internal static class JsonFilters
{
    public static JsonObject Always(bool holds) => holds ? [] : new() { ["$or"] = new JsonArray() };

    public static bool IsAlways(this JsonObject filter, bool holds) => JsonNode.DeepEquals(filter, Always(holds));

    public static JsonObject Not(JsonObject filter) =>
        filter.IsAlways(true) || filter.IsAlways(false) ? Always(filter.IsAlways(false)) : new() { ["$not"] = filter };

    public static JsonObject And(JsonObject left, JsonObject right) => Join("$and", left, right, neutral: true);

    public static JsonObject Or(JsonObject left, JsonObject right) => Join("$or", left, right, neutral: false);

    public static JsonObject Term(this LambdaField field, string comparison, object? value) => new()
    {
        [field.Name] = new JsonObject { [comparison] = JsonNode.Parse(RecordJson.ToFilter(value, field.Name).GetRawText()) },
    };

    /// <summary>A chain stays flat, so that a long one does not meet the limit on nesting.</summary>
    private static JsonObject Join(string connective, JsonObject left, JsonObject right, bool neutral)
    {
        if (left.IsAlways(neutral) || right.IsAlways(!neutral))
        {
            return right;
        }

        if (right.IsAlways(neutral))
        {
            return left;
        }

        if (left[connective] is JsonArray parts)
        {
            parts.Add(right);
            return left;
        }

        return new JsonObject { [connective] = new JsonArray(left, right) };
    }
}
