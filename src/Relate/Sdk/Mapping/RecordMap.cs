using System.Runtime.CompilerServices;
using System.Text.Json;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Converts between an object's records and a class that has been found to fit it.</summary>
internal sealed class RecordMap<T>
    where T : RelateRecord
{
    private static readonly ConditionalWeakTable<ObjectSchema, RecordMap<T>> Known = [];
    private static readonly string OwnObjectName = RecordClass.ObjectNameOf(typeof(T));

    private readonly RecordClass type = RecordClass.Of(typeof(T));
    private readonly Dictionary<ObjectSchema, RecordClass> subclasses;

    private RecordMap(ObjectSchema schema)
    {
        type.RequireFit(schema);
        Schema = schema;
        subclasses = ClassFamilies.SubclassesOf(typeof(T), schema);
    }

    public ObjectSchema Schema { get; }

    /// <exception cref="InvalidSchemaException">The class does not fit the object.</exception>
    public static RecordMap<T> For(ObjectSchema schema) => Known.GetValue(schema, static schema => new RecordMap<T>(schema));

    public static RecordMap<T> For(RelateSchema schema, string objectName)
    {
        ArgumentNullException.ThrowIfNull(objectName);
        return For(schema.RequireObject(objectName, "object"));
    }

    /// <summary>The map onto the object that the class names.</summary>
    public static RecordMap<T> For(RelateSchema schema) =>
        For(schema.FindObject(OwnObjectName) ?? throw new InvalidSchemaException(
            $"The schema has no object \"{OwnObjectName}\" for the class {typeof(T).Name}. Declare it, or name another with "
            + $"[RelateObject]. {Quote.Suggestion(OwnObjectName, schema.Objects.Select(known => known.Name))}",
            []));

    /// <exception cref="InvalidCastException">A property cannot hold its value exactly.</exception>
    public T Read(StoredRecord stored)
    {
        var json = stored.ToElement();
        var own = Schema.Member(stored.ObjectName);
        var actual = ClassOf(own);
        var record = Deserialize(json, stored, actual);

        // Clear what the record lacks, or a property's initializer (= "draft") would look like a stored value.
        foreach (var property in actual.Attributes)
        {
            if (property.IsNullable && json.Optional(property.Name).IsMissing())
            {
                property.Clear(record);
            }
            else if (own.FindAttribute(property.Name) is { IsMany: true } && json.Optional(property.Name).IsMissing())
            {
                property.Empty(record);
            }
        }

        record.Origin = new RecordOrigin(own.Name, stored);
        return record;
    }

    /// <summary>The attributes that have a value, as they are now.</summary>
    public static Dictionary<string, JsonElement> AttributesOf(T record) => AttributesOf(record, typeof(T));

    /// <summary>The same, but a subclass that stands for a descendant adds its own attributes and its <c>_object</c>.</summary>
    public Dictionary<string, JsonElement> ValuesOf(T record)
    {
        if (subclasses.FirstOrDefault(pair => pair.Value.Type == record.GetType()).Key is not { } member)
        {
            return AttributesOf(record);
        }

        var values = AttributesOf(record, record.GetType());
        values[Field.Object.Name] = RecordJson.ToElement(member.Name, Field.Object.Name);
        return values;
    }

    /// <summary>The input that makes a new record, which leaves out nulls so that defaults apply.</summary>
    public RecordInput InputOf(Dictionary<string, JsonElement> attributes, RelateLimits limits) =>
        Read(attributes.Where(pair => !IsUnnumbered(pair)).Select(pair => (pair.Key, (JsonElement?)pair.Value)), limits);

    /// <summary>
    /// The input that turns <paramref name="before"/> into <paramref name="after"/>. Both sides pass through the class, so
    /// what it lacks, or only spells differently, is left alone.
    /// </summary>
    public RecordInput ChangesOf(StoredRecord before, Dictionary<string, JsonElement> after, RelateLimits limits)
    {
        var earlier = after.ContainsKey(Field.Object.Name) ? ValuesOf(Read(before)) : AttributesOf(Read(before));
        earlier.Remove(Field.Object.Name);
        var changes = after
            .Where(pair => !earlier.TryGetValue(pair.Key, out var was) || !JsonElement.DeepEquals(was, pair.Value))
            .ToDictionary(pair => pair.Key, pair => (JsonElement?)pair.Value);
        foreach (var cleared in earlier.Keys.Except(after.Keys))
        {
            changes[cleared] = null;
        }

        return Read(changes.Select(pair => (pair.Key, pair.Value)), limits);
    }

    private static Dictionary<string, JsonElement> AttributesOf(T record, Type written) =>
        RecordJson.ToElement(record, field: null, written).EnumerateObject()
            .Where(property => !property.Value.IsMissing() && !Field.IsBuiltInName(property.Name))
            .ToDictionary(property => property.Name, property => property.Value);

    /// <summary>An <c>int</c> cannot be null, so for a sequence its 0 means that the record has no number yet.</summary>
    private bool IsUnnumbered(KeyValuePair<string, JsonElement> attribute) =>
        attribute.Value.ValueKind == JsonValueKind.Number && attribute.Value.TryGetInt64(out var number) && number == 0
        && Schema.Members.Any(member => member.FindAttribute(attribute.Key)?.Type is SequenceType);

    private RecordInput Read(IEnumerable<(string Name, JsonElement? Json)> values, RelateLimits limits)
    {
        var spelt = values.ToDictionary(
            value => value.Name, value => value.Json is { } json && IsDay(value.Name) ? DayConverter.AsDay(json) : value.Json);
        return RecordInput.Read(Schema, RecordJson.ToInput(spelt, limits));

        bool IsDay(string name) => Schema.Members.Any(member => member.FindAttribute(name)?.Type is DayType);
    }

    /// <summary>A descendant that has no class of its own is read as its nearest ancestor that has one.</summary>
    private RecordClass ClassOf(ObjectSchema member) =>
        member == Schema ? type : subclasses.GetValueOrDefault(member) ?? ClassOf(member.Parent!);

    private T Deserialize(JsonElement json, StoredRecord stored, RecordClass actual)
    {
        try
        {
            return (T)json.Deserialize(actual.Type, RecordJson.Options)!;
        }
        catch (JsonException error)
        {
            var name = RecordJson.AttributeAt(error.Path) ?? "";
            var held = actual.Attributes.FirstOrDefault(property => property.Name == name)?.Type ?? typeof(T);
            throw RecordJson.Unfit($"The {name} of the {Schema} {Quote.Text(stored.Id)}", json.Optional(name), held, error);
        }
    }
}
