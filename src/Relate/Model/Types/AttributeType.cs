using System.Collections.Immutable;
using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// A type of attribute, such as <c>email</c>. It says how its values are parsed, checked, compared and described, and the
/// schema reader, queries, indexes, import, OpenAPI and generated types all ask it. <see cref="UrlType"/> is a short example.
/// </summary>
internal abstract class AttributeType
{
    /// <summary>The name in relate.json.</summary>
    public abstract string Name { get; }

    public abstract ValueKind Kind { get; }

    /// <summary>Completes "must be ...".</summary>
    public abstract string Expected { get; }

    /// <summary>The type of each value of an attribute with <c>many</c>. For any other attribute, this type itself.</summary>
    public virtual AttributeType Item => this;

    public bool IsMany => Item != this;

    /// <summary>Types with the same comparison give the same index keys.</summary>
    public virtual string Comparison => Name;

    /// <summary>False if values have no order or equality, so that they cannot be indexed, sorted or grouped.</summary>
    public virtual bool IsComparable => true;

    /// <summary>The JSON Schema <c>format</c> of its values, such as <c>email</c>.</summary>
    public virtual string? Format => null;

    /// <summary>A value to show in the API's description. Without one, any value of its kind is shown.</summary>
    public virtual Value Example => Value.Missing;

    /// <summary>All the values that it allows, if they can be listed.</summary>
    public virtual IReadOnlyList<string>? Choices => null;

    /// <summary>True if a value names something that must exist, as a ref names a record, so that it cannot be made up.</summary>
    public virtual bool NamesSomething => false;

    /// <summary>True if <c>$search</c> looks through its values.</summary>
    public virtual bool IsSearched => false;

    /// <summary>True if the spaces around the text of an imported cell are part of the value.</summary>
    public virtual bool KeepsSpaces => false;

    /// <summary>True if each value falls on a day (<see cref="DayOf"/>), so that they can be grouped by month.</summary>
    public virtual bool IsOnCalendar => false;

    /// <summary>True if an aggregate shows a value as a record spells it, and not in its <see cref="Comparable"/> form.</summary>
    public virtual bool KeepsSpelling => false;

    /// <summary>The keys that this type adds to an attribute's definition in relate.json.</summary>
    public virtual IReadOnlyList<string> OptionKeys => [];

    /// <summary>Each type that relate.json can name. One that takes options is listed here without them.</summary>
    public static IReadOnlyDictionary<string, AttributeType> ByName { get; } =
        Registry.All<AttributeType>().ToImmutableSortedDictionary(type => type.Name, type => type, StringComparer.Ordinal);

    /// <summary>
    /// Reads the <see cref="OptionKeys"/> from an attribute's entry in relate.json, and gives the type they make.
    /// </summary>
    public virtual AttributeType WithOptions(InputNode definition, bool isRequired, IReadOnlyList<string> objectNames) => this;

    /// <summary>Reads a JSON value other than null. It checks only the form, which is all that a filter needs.</summary>
    public abstract bool TryParse(JsonElement json, out Value value);

    /// <summary>Reads a value as a query string spells it.</summary>
    public abstract bool TryParse(string text, out Value value);

    /// <summary>Whether a value of the right form may be stored.</summary>
    public virtual bool Allows(Value value) => true;

    /// <summary>The form in which values are equal and ordered.</summary>
    public virtual Value Comparable(Value value) => value;

    /// <summary>What makes a value the same as another in an array, where each appears once.</summary>
    public virtual Value Identity(Value value) => Comparable(value);

    /// <summary>Lists what an attribute holds: nothing, its one value, or with <c>many</c> each value of the array.</summary>
    public virtual IReadOnlyList<Value> ItemsOf(Value value) => value.IsMissing ? [] : [value];

    /// <summary>The reverse of <see cref="ItemsOf"/>. It drops repeats, and gives the missing value for no items.</summary>
    public virtual Value Holding(IEnumerable<Value> items) => items.SingleOrDefault();

    /// <summary>The day that a value falls on in a time zone, or null if it falls on none.</summary>
    public virtual DateOnly? DayOf(Value value, TimeZoneInfo zone) => null;

    /// <summary>Whether every stored value of <paramref name="other"/> is a stored value of this type too.</summary>
    public virtual bool Includes(AttributeType other) => other.Name == Name;

    /// <summary>Reads the stored value that <paramref name="reader"/> is on, from <paramref name="json"/>.</summary>
    public virtual Value Read(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.String:
                return reader.GetString();
            case JsonTokenType.Number:
                return NumberType.Read(ref reader);
            case JsonTokenType.True or JsonTokenType.False:
                return reader.GetBoolean();
            default:
                return JsonType.ReadRaw(ref reader, json);
        }
    }

    /// <summary>Writes the keys of an attribute's definition that this type adds.</summary>
    public virtual void WriteOptions(Utf8JsonWriter writer)
    {
    }
}
