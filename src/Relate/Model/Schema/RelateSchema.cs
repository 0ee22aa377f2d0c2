using System.Text.Json;
using Relate.Model;

namespace Relate;

/// <summary>A domain's objects and relationships, checked and ready to run.</summary>
public sealed class RelateSchema
{
    private readonly Dictionary<string, ObjectSchema> objectsByName;

    internal RelateSchema(IReadOnlyList<ObjectSchema> objects, AccessSchema access, JsonElement definition)
    {
        Objects = objects;
        Access = access;
        Definition = definition;
        objectsByName = objects.ToDictionary(schema => schema.Name);
    }

    internal IReadOnlyList<ObjectSchema> Objects { get; }

    /// <summary>Null if the schema declares none, in which case any type may join any two records.</summary>
    internal IReadOnlyDictionary<string, RelationshipSchema>? Relationships { get; init; }

    internal ApiSchema Api { get; init; } = new();

    internal AccessSchema Access { get; }

    /// <summary>The relate.json that this was read from.</summary>
    internal JsonElement Definition { get; }

    /// <summary>Identifies what the schema lets a store hold, and how that is indexed.</summary>
    internal string Fingerprint => field ??= SchemaShape.FingerprintOf(this);

    private Dictionary<ObjectSchema, RelationMap> Relations =>
        field ??= Objects.Append(UserType.Shown).ToDictionary(schema => schema, schema => new RelationMap(this, schema));

    /// <summary>Reads a relate.json file.</summary>
    /// <exception cref="InvalidSchemaException">The file cannot be read or has faults; all of them are listed.</exception>
    public static RelateSchema Load(string path) => SchemaReader.Read(SchemaFile.ReadText(path), path);

    /// <summary>Reads the text of a relate.json file.</summary>
    /// <exception cref="InvalidSchemaException">The text has faults; all of them are listed.</exception>
    public static RelateSchema Parse(string json) => SchemaReader.Read(json, "The schema");

    internal RelationMap RelationsOf(ObjectSchema schema) => Relations[schema];

    /// <summary>The field at the end of a path, or null if it leads nowhere.</summary>
    internal Field? FindField(ObjectSchema source, string path)
    {
        var names = path.Split('.');
        return TargetsOf(source, names[..^1]).Select(owner => owner.FindField(names[^1])).OfType<Field>().FirstOrDefault();
    }

    /// <summary>The objects that some relations in a row lead to. There are none if a name is unknown.</summary>
    internal List<ObjectSchema> TargetsOf(ObjectSchema source, string[] relations) =>
        relations.Aggregate<string, List<ObjectSchema>>(
            [source], (near, name) => [.. near.SelectMany(owner => RelationsOf(owner).Find(name)?.Targets ?? []).Distinct()]);

    internal ObjectSchema? FindObject(string name) => objectsByName.GetValueOrDefault(name);

    /// <summary>Finds an object that a request names, or blames <paramref name="parameter"/>.</summary>
    internal ObjectSchema RequireObject(string name, string parameter) =>
        FindObject(name) ?? throw new RecordValidationException(parameter, Quote.Unknown("object", name, objectsByName.Keys));
}
