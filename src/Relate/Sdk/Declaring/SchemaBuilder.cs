using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Declares a schema in C#. It writes a relate.json, which is then checked like any other.</summary>
public sealed class SchemaBuilder
{
    private static readonly JsonSerializerOptions Legible =
        new() { WriteIndented = true, Encoder = JsonText.WriterOptions.Encoder };

    private readonly JsonObject root = new() { ["objects"] = new JsonObject() };
    private readonly Dictionary<string, Type> classes = [];

    /// <summary>Adds an object whose attributes are the public properties of <typeparamref name="T"/>.</summary>
    /// <remarks>If a base class of it is added too, in either order, the object extends that one.</remarks>
    public SchemaBuilder Object<T>()
        where T : RelateRecord
    {
        var name = RecordClass.ObjectNameOf(typeof(T));
        return classes.TryAdd(name, typeof(T))
            ? Merge("objects", new JsonObject { [name] = Declarations.Of(RecordClass.Of(typeof(T))) })
            : throw new InvalidSchemaException($"The object \"{name}\" is already declared by {classes[name].FullName}.", []);
    }

    /// <summary>Adds a type of relationship. Once there is one, only those that are declared can be created.</summary>
    /// <param name="type">Its name, by which a record at its start expands to those at its end.</param>
    /// <param name="inverse">The name for the way back, if it is not to be the same.</param>
    public SchemaBuilder Relationship<TFrom, TTo>(string type, string? inverse = null)
        where TFrom : RelateRecord
        where TTo : RelateRecord
    {
        ArgumentNullException.ThrowIfNull(type);
        var ends = new JsonObject
        {
            ["from"] = RecordClass.ObjectNameOf(typeof(TFrom)),
            ["to"] = RecordClass.ObjectNameOf(typeof(TTo)),
        };
        if (inverse is not null)
        {
            ends["inverse"] = inverse;
        }

        return Merge("relationships", new JsonObject { [type] = ends });
    }

    /// <summary>Gives any section of relate.json, such as <c>api</c> or <c>access</c>, merged into what is there.</summary>
    public SchemaBuilder Section(string name, [StringSyntax(StringSyntaxAttribute.Json)] string json)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(json);
        return Merge(name, Declarations.Parse(json, $"The section \"{name}\""));
    }

    /// <summary>The text of relate.json, for the <c>relate</c> command.</summary>
    public string ToJson()
    {
        var whole = root.DeepClone();
        if (whole["objects"] is JsonObject objects)
        {
            ClassFamilies.Extend(objects, classes);
        }

        return whole.ToJsonString(Legible);
    }

    /// <summary>Checks all that was declared.</summary>
    /// <exception cref="InvalidSchemaException">The schema has faults; all of them are listed.</exception>
    public RelateSchema Build()
    {
        var schema = SchemaReader.Read(ToJson(), "The declared schema");
        foreach (var (name, type) in classes)
        {
            var declared = schema.RequireObject(name, "object");
            RecordClass.Of(type).RequireFit(declared);
            PropertyChecks.Attach(RecordClass.Of(type), declared);
            ClassFamilies.Remember(declared, type);
        }

        return schema;
    }

    private SchemaBuilder Merge(string section, JsonNode? json)
    {
        Declarations.Merge(root, new JsonObject { [section] = json });
        return this;
    }
}
