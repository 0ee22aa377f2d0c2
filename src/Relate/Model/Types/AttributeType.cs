using System.Text.Json;
using Relate.Values;

namespace Relate.Schema;

/// <summary>A type of attribute. It owns the parsing, checking and comparing of its values.</summary>
internal abstract class AttributeType
{
    /// <summary>The name in relate.json.</summary>
    public abstract string Name { get; }

    public abstract ValueKind Kind { get; }

    /// <summary>Completes "must be ...".</summary>
    public abstract string Expected { get; }

    /// <summary>Types with the same comparison give the same index keys.</summary>
    public virtual string Comparison => Name;

    /// <summary>False if values have no order or equality, so that they cannot be indexed, sorted or grouped.</summary>
    public virtual bool IsComparable => true;

    /// <summary>The types that take no options, by name.</summary>
    public static IReadOnlyDictionary<string, AttributeType> Plain { get; } = new AttributeType[]
    {
        TextType.Instance, NumberType.Instance, BooleanType.Instance, DateType.Instance, EmailType.Instance, UrlType.Instance,
        JsonType.Instance, BlobType.Instance,
    }.ToDictionary(type => type.Name);

    /// <summary>Reads a JSON value other than null. It checks only the form, which is all that a filter needs.</summary>
    public abstract bool TryParse(JsonElement json, out Value value);

    /// <summary>Reads a value as a query string spells it.</summary>
    public abstract bool TryParse(string text, out Value value);

    /// <summary>Whether a value of the right form may be stored.</summary>
    public virtual bool Allows(Value value) => true;

    /// <summary>The form in which values are equal and ordered.</summary>
    public virtual Value Comparable(Value value) => value;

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
