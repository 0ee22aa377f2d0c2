using System.Runtime.CompilerServices;
using System.Text.Json;
using Relate.Json;
using Relate.Records;
using Relate.Schema;

namespace Relate.Sdk;

/// <summary>Converts between an object's records and a class that has been found to fit it.</summary>
internal sealed class RecordMap<T>
    where T : RelateRecord
{
    private static readonly ConditionalWeakTable<ObjectSchema, RecordMap<T>> Known = [];
    private static readonly string OwnObjectName = RecordClass.ObjectNameOf(typeof(T));

    private readonly RecordClass type = RecordClass.Of(typeof(T));

    private RecordMap(ObjectSchema schema)
    {
        type.RequireFit(schema);
        Schema = schema;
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
        var record = Deserialize(json, stored);

        // Otherwise an initializer would pass for a stored value.
        foreach (var property in type.Attributes.Where(held => held.IsNullable && json.Optional(held.Name).IsMissing()))
        {
            property.Clear(record);
        }

        record.Origin = new RecordOrigin(Schema.Name, stored);
        return record;
    }

    /// <summary>The attributes that have a value, as they are now.</summary>
    public static Dictionary<string, JsonElement> AttributesOf(T record) =>
        RecordJson.ToElement(record, field: null, typeof(T)).EnumerateObject()
            .Where(property => !property.Value.IsMissing() && !Field.BuiltIn.Any(builtIn => builtIn.Name == property.Name))
            .ToDictionary(property => property.Name, property => property.Value);

    /// <summary>The input that makes a new record, which leaves out nulls so that defaults apply.</summary>
    public RecordInput InputOf(Dictionary<string, JsonElement> attributes, RelateLimits limits) =>
        RecordInput.Read(Schema, RecordJson.ToInput(attributes, limits));

    /// <summary>
    /// The input that turns <paramref name="before"/> into <paramref name="after"/>. Both sides pass through the class, so
    /// what it lacks, or only spells differently, is left alone.
    /// </summary>
    public RecordInput ChangesOf(StoredRecord before, Dictionary<string, JsonElement> after, RelateLimits limits)
    {
        var earlier = AttributesOf(Read(before));
        var changes = after
            .Where(pair => !earlier.TryGetValue(pair.Key, out var was) || !JsonElement.DeepEquals(was, pair.Value))
            .ToDictionary(pair => pair.Key, pair => (JsonElement?)pair.Value);
        foreach (var cleared in earlier.Keys.Except(after.Keys))
        {
            changes[cleared] = null;
        }

        return RecordInput.Read(Schema, RecordJson.ToInput(changes, limits));
    }

    private T Deserialize(JsonElement json, StoredRecord stored)
    {
        try
        {
            return json.Deserialize<T>(RecordJson.Options)!;
        }
        catch (JsonException error)
        {
            var name = RecordJson.AttributeAt(error.Path) ?? "";
            var held = type.Attributes.FirstOrDefault(property => property.Name == name)?.Type ?? typeof(T);
            throw RecordJson.Unfit($"The {name} of the {Schema} {Quote.Text(stored.Id)}", json.Optional(name), held, error);
        }
    }
}
