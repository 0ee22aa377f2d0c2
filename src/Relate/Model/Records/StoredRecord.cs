using System.Text;
using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// A record as its JSON, which is also what the API returns. Fields are read on demand, so a record that is only passed
/// on is never parsed.
/// </summary>
internal sealed class StoredRecord(byte[] json, string? objectName = null)
{
    public byte[] Json => json;

    /// <summary>The object that it is stored under. If null, readers take it for the object that they asked for.</summary>
    public string? ObjectName => objectName;

    public string Id => field ??= this[Field.Id].Text;

    public DateTimeOffset CreatedAt => this[Field.CreatedAt].Date;

    public DateTimeOffset UpdatedAt => this[Field.UpdatedAt].Date;

    public long Revision => this[Field.Revision].Int64;

    public Value this[Field wanted]
    {
        get
        {
            if (wanted == Field.Object && objectName is not null)
            {
                return objectName;
            }

            var reader = JsonText.Reader(json);
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var isWanted = reader.ValueTextEquals(wanted.Utf8Name);
                reader.Read();
                if (isWanted)
                {
                    return wanted.Type.Read(ref reader, json);
                }

                reader.Skip();
            }

            return Value.Missing;
        }
    }

    public Value Comparable(Field field) => field.Type.Comparable(this[field]);

    /// <summary>What the record holds in a field: nothing, one value, or with <c>many</c> each value of the array.</summary>
    public IReadOnlyList<Value> ItemsOf(Field field) => field.Type.ItemsOf(this[field]);

    /// <summary>
    /// The values under which a filter, an index or a group finds the record: each of its items in comparable form, or else the
    /// missing value.
    /// </summary>
    public Value[] Comparables(Field field) =>
        ItemsOf(field) is { Count: > 0 } items ? [.. items.Select(field.Type.Item.Comparable).Distinct()] : [Value.Missing];

    public JsonElement ToElement() => JsonText.Parse(json);

    /// <summary>Writes those of the fields that the record has, as properties.</summary>
    public void WriteFields(Utf8JsonWriter writer, params ReadOnlySpan<Field> fields)
    {
        foreach (var field in fields)
        {
            if (this[field] is { IsMissing: false } value)
            {
                writer.WritePropertyName(field.Utf8Name);
                value.WriteTo(writer);
            }
        }
    }

    /// <summary>A copy that starts with <c>_object</c>. The name of an object needs no escaping.</summary>
    public StoredRecord Labelled(string name) =>
        json.AsSpan().StartsWith("{\"_object\":"u8)
            ? this
            : new([.. Encoding.ASCII.GetBytes($"{{\"_object\":\"{name}\","), .. json.AsSpan(1)], name);

    /// <summary>A copy with only the properties whose names pass.</summary>
    public StoredRecord Keeping(Func<string, bool> keeps) => new(
        JsonText.Write(writer => writer.WriteObject(ToElement().EnumerateObject().Where(property => keeps(property.Name)))),
        objectName);
}
