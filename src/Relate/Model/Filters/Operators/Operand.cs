using System.Text.Json;

namespace Relate.Model;

/// <summary>What an operator is given: the <c>1</c> of <c>value[gt]=1</c>, or of <c>{"value": {"gt": 1}}</c>.</summary>
internal readonly record struct Operand(Field Field, RelateLimits Limits, TimeZoneInfo TimeZone)
{
    /// <summary>What a fault blames: the field, after any relations that lead to it.</summary>
    public string Path { get; init; } = Field.Name;

    /// <summary>Set if the term came as JSON.</summary>
    public JsonElement Json { get; init; }

    /// <summary>Set if the term came in a query string.</summary>
    public string? Text { get; init; }

    /// <summary>Set in place of <see cref="Text"/> for <c>name[in][]=a&amp;name[in][]=b</c>.</summary>
    public IReadOnlyList<string>? Texts { get; init; }

    public bool IsNull => Json.ValueKind == JsonValueKind.Null;

    public bool TryParse(AttributeType type, out Value value) =>
        Text is null ? type.TryParse(Json, out value) : type.TryParse(Text, out value);

    /// <summary>The operand as a value of the field. Null is the missing value.</summary>
    public Value ToValue() =>
        IsNull ? Value.Missing
        : Field.IsMany ? throw Fault($"{Field} holds many values. Filter it with has, hasAny, hasAll or null.")
        : !Field.Type.IsComparable ? throw Fault($"{Field} is {Field.Type.Name}, so a filter can only ask whether it is null.")
        : ToItem();

    /// <summary>The operand as one value of the field, which may hold many.</summary>
    public Value ToItem()
    {
        var type = Field.Type.Item;
        return TryParse(type, out var value)
            ? value
            : throw Fault($"A filter on {Field} needs {RecordValidator.Wanted(type, Json) ?? $"{type.Expected}, not {this}."}");
    }

    /// <summary>The <see cref="Items"/> of an operator that takes a list, such as <c>in</c>.</summary>
    public IEnumerable<Operand> RequireItems(string operatorName)
    {
        var items = Items() ?? throw Fault($"{Field}[{operatorName}] needs an array of values.");
        return items.Skip(Limits.MaxInValues).Any()
            ? throw new LimitExceededException(
                nameof(RelateLimits.MaxInValues),
                $"{Field}[{operatorName}] has more than {Limits.MaxInValues} values",
                Field.Name)
            : items;
    }

    /// <summary>Each of <see cref="Texts"/>, the parts of text between commas, or a JSON array's items. Otherwise null.</summary>
    public IEnumerable<Operand>? Items()
    {
        var list = this;
        return (Texts ?? Text?.Split(','))?.Select(text => list with { Text = text, Texts = null })
            ?? (Json.ValueKind == JsonValueKind.Array ? Json.EnumerateArray().Select(item => list with { Json = item }) : null);
    }

    public RecordValidationException Fault(string message) => new(Path, message);

    public override string ToString() => Text is null ? Quote.Shorten(Json.GetRawText()) : Quote.Text(Text);
}
