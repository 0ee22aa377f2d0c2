using System.Text.Json;
using Relate.Schema;
using Relate.Values;

namespace Relate.Queries;

/// <summary>What an operator is given: the <c>1</c> of <c>value[gt]=1</c>, or of <c>{"value": {"gt": 1}}</c>.</summary>
/// <param name="Field">The field that the term tests.</param>
/// <param name="Limits">The instance's limits.</param>
internal readonly record struct Operand(Field Field, RelateLimits Limits)
{
    /// <summary>Set if the term came as JSON.</summary>
    public JsonElement Json { get; init; }

    /// <summary>Set if the term came in a query string.</summary>
    public string? Text { get; init; }

    public bool IsNull => Json.ValueKind == JsonValueKind.Null;

    public bool TryParse(AttributeType type, out Value value) =>
        Text is null ? type.TryParse(Json, out value) : type.TryParse(Text, out value);

    /// <summary>The operand as a value of the field. Null is the missing value.</summary>
    public Value ToValue() =>
        IsNull ? Value.Missing
        : !Field.Type.IsComparable ? throw Fault($"{Field} is {Field.Type.Name}, so a filter can only ask whether it is null.")
        : TryParse(Field.Type, out var value) ? value
        : throw Fault($"A filter on {Field} needs {Field.Type.Expected}, not {this}.");

    /// <summary>The items of a JSON array, or the parts of text between commas. Null for any other JSON.</summary>
    public IEnumerable<Operand>? Items()
    {
        var list = this;
        return Text?.Split(',').Select(text => list with { Text = text })
            ?? (Json.ValueKind == JsonValueKind.Array ? Json.EnumerateArray().Select(item => list with { Json = item }) : null);
    }

    public RecordValidationException Fault(string message) => new(Field.Name, message);

    public override string ToString() => Text is null ? Quote.Shorten(Json.GetRawText()) : Quote.Text(Text);
}
