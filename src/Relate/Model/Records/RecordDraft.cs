using System.Text.Json;
using Relate.Engine;

namespace Relate.Model;

/// <summary>A record that is being made or changed. <see cref="UncheckedRows"/> starts and stores it.</summary>
internal sealed class RecordDraft(ObjectSchema schema, string id, bool isIdFresh = false)
{
    private readonly Dictionary<string, Value> assigned = [];

    /// <summary>A change to a record as this transaction last saw it.</summary>
    public RecordDraft(ObjectSchema schema, StoredRecord before)
        : this(schema, before.Id) => Before = before;

    public ObjectSchema Schema => schema;

    public string Id => id;

    /// <summary>True if the id was just generated, so that no record can have it.</summary>
    public bool IsIdFresh => isIdFresh;

    /// <summary>True if the record gets a new revision even when no value differs.</summary>
    public bool IsRevisedAnyway { get; set; }

    /// <summary>What the caller gave, if a caller is behind the change. The server has filled in the rest.</summary>
    public RecordInput? Input { get; set; }

    /// <summary>Null for a new record.</summary>
    public StoredRecord? Before { get; }

    /// <summary>The attributes whose values differ from <see cref="Before"/>, in the schema's order.</summary>
    public IEnumerable<Field> Changed => Schema.Attributes.Where(attribute =>
        assigned.TryGetValue(attribute.Name, out var value) && value != (Before?[attribute] ?? Value.Missing));

    public Value this[Field attribute]
    {
        get => assigned.TryGetValue(attribute.Name, out var value) ? value : Before?[attribute] ?? Value.Missing;
        set => assigned[attribute.Name] = value;
    }

    /// <summary>Whether the attribute was given a value or cleared, even if that changes nothing.</summary>
    public bool IsAssigned(Field attribute) => assigned.ContainsKey(attribute.Name);

    public bool IsSent(Field attribute) =>
        Input is not null && (Input.Values.ContainsKey(attribute) || Input.Updates.ContainsKey(attribute));

    /// <summary>
    /// The values that the attribute has in the draft and did not have before: one at most, unless it has many.
    /// </summary>
    public IEnumerable<Value> AddedTo(Field attribute) =>
        attribute.Type.ItemsOf(this[attribute]).Except(Before?.ItemsOf(attribute) ?? []);

    public RecordDraft With(Field attribute, Value value)
    {
        this[attribute] = value;
        return this;
    }

    /// <summary>The record as it would be stored: <see cref="Before"/> itself if nothing differs.</summary>
    public StoredRecord ToRecord(DateTimeOffset now)
    {
        if (Before is not null && !IsRevisedAnyway && !Changed.Any())
        {
            return Before;
        }

        var json = JsonText.Write((Draft: this, Now: now), static (writer, at) => at.Draft.Write(writer, at.Now));
        return new StoredRecord(json, Schema.Name);
    }

    private void Write(Utf8JsonWriter writer, DateTimeOffset now)
    {
        // Another instance's clock may be ahead of this one's.
        var updatedAt = Before?.UpdatedAt is { } last && last > now ? last : now;
        writer.WriteStartObject();
        writer.WriteString(Field.Id.Utf8Name, Id);
        writer.WriteString(Field.CreatedAt.Utf8Name, Instants.Format(Before?.CreatedAt ?? now));
        writer.WriteString(Field.UpdatedAt.Utf8Name, Instants.Format(updatedAt));
        writer.WriteNumber(Field.Revision.Utf8Name, (Before?.Revision ?? 0) + 1);

        var stored = Before?.ToElement() ?? default;
        foreach (var attribute in Schema.Attributes)
        {
            WriteAttribute(writer, attribute, stored);
        }

        if (Before is not null)
        {
            WriteUnknownAttributes(writer, stored);
        }

        writer.WriteEndObject();
    }

    private void WriteAttribute(Utf8JsonWriter writer, Field attribute, JsonElement stored)
    {
        if (assigned.TryGetValue(attribute.Name, out var value))
        {
            if (!value.IsMissing)
            {
                writer.WritePropertyName(attribute.Utf8Name);
                value.WriteTo(writer);
            }
        }
        else if (stored.Optional(attribute.Name) is var kept && !kept.IsMissing())
        {
            writer.WritePropertyName(attribute.Utf8Name);
            kept.WriteTo(writer);
        }
    }

    /// <summary>During a deployment, an instance on the old schema must not drop what the new one has stored.</summary>
    private void WriteUnknownAttributes(Utf8JsonWriter writer, JsonElement stored)
    {
        foreach (var property in stored.EnumerateObject().Where(property => !Schema.Declares(property.Name)))
        {
            property.WriteTo(writer);
        }
    }
}
