using System.Collections.ObjectModel;
using System.Text.Json;

namespace Relate.Model;

/// <summary>The attributes that a caller sent. Faults are collected, not thrown, so that one reply lists them all.</summary>
internal sealed class RecordInput(ObjectSchema schema)
{
    /// <summary>A body can hold far more unknown keys than anyone wants listed.</summary>
    private const int MaxIssues = 100;

    private Dictionary<Field, AttributeUpdate>? updates;

    public ObjectSchema Schema => schema;

    public string? Id { get; private set; }

    /// <summary>A missing value clears the attribute. What was read for a parent may be written to a child.</summary>
    public Dictionary<Field, Value> Values { get; } = new(Field.ByName);

    /// <summary>The attributes that were sent operators, such as <c>$inc</c>. None of them is in <see cref="Values"/>.</summary>
    public IReadOnlyDictionary<Field, AttributeUpdate> Updates =>
        updates ?? (IReadOnlyDictionary<Field, AttributeUpdate>)ReadOnlyDictionary<Field, AttributeUpdate>.Empty;

    /// <summary>The numbers that an admin's import gives to sequences. No other write may choose them.</summary>
    public Dictionary<Field, Value>? Numbers { get; private set; }

    public List<ValidationIssue> Issues { get; } = [];

    /// <summary>The <c>_rev</c> of a record that was sent back, which the stored one must still have.</summary>
    public long? Revision { get; private set; }

    public static RecordInput Read(ObjectSchema schema, JsonElement json) => Read(schema, json, isChange: false);

    /// <summary>Reads the body of an update or an upsert, which may be a whole record as it was fetched.</summary>
    public static RecordInput ReadChanges(ObjectSchema schema, JsonElement json) => Read(schema, json, isChange: true);

    /// <summary>Names the record, in agreement with any id among the attributes.</summary>
    public RecordInput WithId(string? id)
    {
        if (id is not null && Id is not null && id != Id)
        {
            Fault(Field.Id.Name, $"The id of a record cannot change, and {Quote.Text(Id)} is not {Quote.Text(id)}.");
        }

        Id = id ?? Id;
        return this;
    }

    /// <summary>Sets an attribute in place of whatever the caller sent for it.</summary>
    public RecordInput With(Field attribute, Value value)
    {
        Issues.RemoveAll(issue => issue.Path == attribute.Name);
        updates?.Remove(attribute);
        Values[attribute] = value;
        return this;
    }

    /// <summary>Changes an attribute by operators, in place of whatever the caller sent for it.</summary>
    public RecordInput With(Field attribute, AttributeUpdate update)
    {
        Values.Remove(attribute);
        (updates ??= new(Field.ByName))[attribute] = update;
        return this;
    }

    /// <summary>Lets the values that were sent for sequences stand, as <see cref="Numbers"/>.</summary>
    public void TrustNumbers()
    {
        foreach (var sequence in schema.Sequences)
        {
            if (Values.Remove(sequence.Attribute, out var number))
            {
                (Numbers ??= new(Field.ByName))[sequence.Attribute] = number;
            }
        }
    }

    public void Fault(string path, string message) => Issues.Add(new ValidationIssue(path, message));

    private static RecordInput Read(ObjectSchema schema, JsonElement json, bool isChange)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new RecordValidationException(null, $"A {schema.Name} must be a JSON object of its attributes.");
        }

        // In a family, _object may choose a descendant of the object that the caller named.
        var chosen = schema.HasChildren ? json.Optional(Field.Object.Name) : default;
        var input = new RecordInput(chosen.ValueKind == JsonValueKind.String ? schema.Member(chosen.GetString()) : schema);
        foreach (var property in json.EnumerateObject())
        {
            if (input.Issues.Count < MaxIssues && !(isChange && input.TryReadStamp(property)))
            {
                input.Read(property.Name, property.Value, isChange);
            }
        }

        return input;
    }

    /// <returns>False unless it is one of the fields that the server adds to a record.</returns>
    private bool TryReadStamp(JsonProperty property)
    {
        if (!property.NameEquals(Field.Revision.Utf8Name))
        {
            return property.NameEquals(Field.CreatedAt.Utf8Name)
                || property.NameEquals(Field.UpdatedAt.Utf8Name)
                || property.NameEquals(Field.CountsName);
        }

        if (Field.Revision.Type.TryParse(property.Value, out var value) && value.Number.TryGetInt64(out var revision))
        {
            Revision = revision;
        }
        else if (!property.Value.IsMissing())
        {
            Fault(property.Name, "_rev must be the whole number that the record was read with. Leave it out to write anyway.");
        }

        return true;
    }

    private void Read(string name, JsonElement json, bool isChange)
    {
        if (schema.FindAttribute(name) is { } attribute)
        {
            Read(attribute, json, isChange);
        }
        else if (name == Field.Id.Name && json.ValueKind is JsonValueKind.String or JsonValueKind.Null)
        {
            Id = json.GetString();
        }
        else if (name == Field.Id.Name)
        {
            Fault(name, $"id must be text: {RecordIds.Expected}.");
        }
        else if (name == Field.Object.Name && schema.IsInFamily)
        {
            if (!json.IsMissing() && (json.ValueKind != JsonValueKind.String || !json.ValueEquals(schema.Name)))
            {
                Fault(name, $"{name} must be one of: {Quote.List(schema.Members.Select(member => member.Name))}.");
            }
        }
        else if (schema.Declares(name))
        {
            Fault(name, $"{name} is kept by the server. Leave it out.");
        }
        else
        {
            var suggestion = Quote.Suggestion(name, schema.Attributes.Select(known => known.Name));
            Fault(Quote.Shorten(name), $"{schema.Name} has no attribute {Quote.Text(name)}. {suggestion}");
        }
    }

    /// <summary>A value comes before an operator, so that a <c>json</c> attribute stores <c>{"$inc": 1}</c> as it is.</summary>
    private void Read(Field attribute, JsonElement json, bool isChange)
    {
        var value = Value.Missing;
        if (json.ValueKind == JsonValueKind.Null || attribute.Type.TryParse(json, out value))
        {
            Values[attribute] = value;
        }
        else if (!isChange || !AttributeUpdate.IsMeant(json))
        {
            Issues.Add(RecordValidator.Mistyped(attribute, json));
        }
        else if (AttributeUpdate.Read(attribute, json, Issues) is { } update)
        {
            With(attribute, update);
        }
    }
}
