using System.Text.Json;

namespace Relate.Model;

/// <summary>The <c>where</c> of a permission: a filter in which a value may stand for something about the caller.</summary>
internal sealed class RowFilter
{
    public const string CallerPrefix = "$caller";

    public const string CallerInsideText =
        "$caller is filled in only as a whole value, such as \"$caller.id\", and never as a part of a text or a pattern.";

    private const string AttributePrefix = "$caller.attributes.";

    private static readonly RelateLimits Limits = new();

    private readonly ObjectSchema schema;
    private readonly JsonElement json;
    private readonly Filter? forEveryone;

    /// <exception cref="RelateException">It is not a filter on the object.</exception>
    public RowFilter(ObjectSchema schema, JsonElement json)
    {
        this.schema = schema;
        this.json = json;
        var namesCaller = false;
        var filter = Bind(variable =>
        {
            namesCaller = true;
            return variable is "$caller.id" or "$caller.email" || variable.StartsWith(AttributePrefix, StringComparison.Ordinal)
                ? "someone@example.com"
                : throw new RecordValidationException(
                    "where", $"There is no {Quote.Text(variable)}. Use $caller.id, $caller.email or {AttributePrefix}NAME.");
        });
        forEveryone = namesCaller ? null : filter;
    }

    /// <summary>
    /// The filter for one caller. If they lack a value that it names, it matches nothing, even under <c>$not</c>.
    /// </summary>
    public Filter For(Principal caller) => forEveryone ?? Bind(variable => variable switch
    {
        "$caller.id" => caller.OwnerId,
        "$caller.email" => caller.VerifiedEmail,
        _ => caller.Attribute(variable[AttributePrefix.Length..]),
    });

    private static bool IsCallerInside(string text) => text.Contains($"{CallerPrefix}.", StringComparison.OrdinalIgnoreCase);

    private Filter Bind(Func<string, string?> valueOf)
    {
        var isComplete = true;
        var bound = JsonText.Write(writer => Copy(writer, json, key: null));
        return isComplete ? new FilterReader(schema, Limits).Read(JsonText.Parse(bound), "where") : Filter.None;

        void Copy(Utf8JsonWriter writer, JsonElement element, string? key)
        {
            switch (element.ValueKind)
            {
                case JsonValueKind.Object:
                    writer.WriteStartObject();
                    foreach (var property in element.EnumerateObject())
                    {
                        writer.WritePropertyName(property.Name);
                        Copy(writer, property.Value, property.Name);
                    }

                    writer.WriteEndObject();
                    break;
                case JsonValueKind.Array:
                    writer.WriteStartArray();
                    element.EnumerateArray().ToList().ForEach(item => Copy(writer, item, key));
                    writer.WriteEndArray();
                    break;
                case JsonValueKind.String when element.GetString()!.StartsWith(CallerPrefix, StringComparison.Ordinal):
                    var value = FilterOperator.Find(key ?? "") is not { TakesPattern: true }
                        ? valueOf(element.GetString()!)
                        : throw new RecordValidationException("where", $"A value of the caller's cannot be a pattern for {key}.");
                    isComplete &= value is not null;
                    writer.WriteStringValue(value);
                    break;
                case JsonValueKind.String when IsCallerInside(element.GetString()!):
                    throw new RecordValidationException("where", CallerInsideText);
                default:
                    element.WriteTo(writer);
                    break;
            }
        }
    }
}
