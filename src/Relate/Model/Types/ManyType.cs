using System.Text;
using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// The type of an attribute with <c>"many": true</c>: an array of values of another type, in the order sent and each once. An
/// empty array is the missing value.
/// </summary>
internal sealed class ManyType(AttributeType item) : AttributeType
{
    /// <summary>The key in an attribute's definition.</summary>
    public const string Key = "many";

    private static readonly string[] ItemNames = ["text", "select", "number", "ref", "user", "file"];

    public override AttributeType Item => item;

    public override string Name => $"{item.Name}[]";

    public override ValueKind Kind => ValueKind.Json;

    public override string Expected => $"an array in which each value is {item.Expected}";

    public override string Comparison => $"{item.Comparison}[]";

    public override bool IsComparable => false;

    public override bool NamesSomething => item.NamesSomething;

    public override bool IsSearched => item.IsSearched;

    /// <summary>The type that an attribute's entry in relate.json makes of <paramref name="item"/>.</summary>
    public static AttributeType Read(InputNode definition, AttributeType item)
    {
        if (definition[Key].Boolean() is not true)
        {
            return item;
        }

        if (!ItemNames.Contains(item.Name))
        {
            definition[Key].Fault(
                $"An attribute of the type {item.Name} holds one value. These can hold many: {Quote.List(ItemNames)}.");
        }
        else if (item is ReferenceType { OnDelete: OnDelete.Cascade })
        {
            definition["onDelete"].Fault(
                "A ref with many cannot cascade, since the record may name others that remain. Use set_null or restrict.");
        }
        else if (item is ReferenceType { IsOneToOne: true })
        {
            definition["oneToOne"].Fault("A ref cannot be both oneToOne and many. Leave one out.");
        }

        return new ManyType(item);
    }

    /// <remarks>A value that is no array, such as one stored before the attribute had many, counts as a single item.</remarks>
    public override IReadOnlyList<Value> ItemsOf(Value value)
    {
        if (!value.IsArray())
        {
            return base.ItemsOf(value);
        }

        var json = Encoding.UTF8.GetBytes(value.Text);
        var reader = JsonText.Reader(json);
        var items = new List<Value>();
        reader.Read();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(item.Read(ref reader, json));
        }

        return items;
    }

    public override Value Holding(IEnumerable<Value> items)
    {
        var distinct = items.Where(value => !value.IsMissing).DistinctBy(item.Identity).ToList();
        return distinct.Count == 0 ? Value.Missing : Value.OfJson(JsonText.Write(writer =>
        {
            writer.WriteStartArray();
            distinct.ForEach(value => value.WriteTo(writer));
            writer.WriteEndArray();
        }));
    }

    public override bool TryParse(JsonElement json, out Value value)
    {
        value = Value.Missing;
        if (json.ValueKind != JsonValueKind.Array)
        {
            return false;
        }

        var items = new List<Value>();
        foreach (var element in json.EnumerateArray())
        {
            if (element.IsMissing() || !item.TryParse(element, out var parsed))
            {
                return false;
            }

            items.Add(parsed);
        }

        value = Holding(items);
        return true;
    }

    public override bool TryParse(string text, out Value value)
    {
        value = Value.Missing;
        return false;
    }

    public override bool Allows(Value value) =>
        value.IsArray() && ItemsOf(value).All(held => held.Kind == item.Kind && item.Allows(held));

    public override bool Includes(AttributeType other) => other.IsMany && item.Includes(other.Item);

    public override Value Read(ref Utf8JsonReader reader, ReadOnlySpan<byte> json) =>
        reader.TokenType == JsonTokenType.StartArray ? JsonType.ReadRaw(ref reader, json) : item.Read(ref reader, json);

    public override void WriteOptions(Utf8JsonWriter writer)
    {
        item.WriteOptions(writer);
        writer.WriteBoolean(Key, true);
    }
}
