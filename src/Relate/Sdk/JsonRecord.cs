using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>A record of any object, for code that has no class for it.</summary>
[JsonConverter(typeof(JsonRecordConverter))]
public sealed record JsonRecord : RelateRecord
{
    /// <summary>The attributes that have a value, as JSON.</summary>
    public IReadOnlyDictionary<string, JsonElement> Attributes => Values;

    internal ImmutableSortedDictionary<string, JsonElement> Values { get; init; } =
        ImmutableSortedDictionary.Create<string, JsonElement>(StringComparer.Ordinal);

    /// <summary>
    /// An attribute. It takes any value that a property could have, and gives null, a string, a bool, a decimal, or a
    /// <see cref="JsonElement"/> for what none of those holds exactly.
    /// </summary>
    public object? this[string attribute]
    {
        get => RecordJson.ToPlain(Values.GetValueOrDefault(attribute));
        init
        {
            if (Field.IsBuiltInName(attribute))
            {
                throw new ArgumentException($"{attribute} is not an attribute. Use its property.", nameof(attribute));
            }

            var json = RecordJson.ToElement(value, attribute);
            Values = json.IsMissing() ? Values.Remove(attribute) : Values.SetItem(attribute, json);
        }
    }

    /// <summary>An attribute as a C# type. In a query's lambda it stands for the attribute.</summary>
    /// <exception cref="InvalidCastException">The type cannot hold the value exactly.</exception>
    public TValue? Get<TValue>(string attribute) => RecordJson.Read<TValue>(Values.GetValueOrDefault(attribute), attribute);

    /// <summary>A copy with one attribute set, or with it cleared if the value is null.</summary>
    public JsonRecord With(string attribute, object? value) => new(this) { [attribute] = value };

    /// <summary>Compares the attributes by value, as a record with properties would.</summary>
    public bool Equals(JsonRecord? other) =>
        base.Equals(other)
        && Values.Count == other.Values.Count
        && Values.All(pair => other.Values.TryGetValue(pair.Key, out var json) && JsonElement.DeepEquals(pair.Value, json));

    /// <inheritdoc/>
    public override int GetHashCode() => base.GetHashCode();

    /// <summary>The record as JSON.</summary>
    public override string ToString() => RecordJson.ToElement(this, field: null).GetRawText();
}
