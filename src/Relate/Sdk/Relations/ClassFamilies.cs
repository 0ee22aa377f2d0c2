using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Matches the inheritance of classes with that of objects.</summary>
internal static class ClassFamilies
{
    private static readonly ConditionalWeakTable<ObjectSchema, Type> Declared = [];

    /// <summary>Makes each class extend its nearest base class that is declared too. Any other only lends properties.</summary>
    public static void Extend(JsonObject objects, IReadOnlyDictionary<string, Type> classes)
    {
        foreach (var (name, type) in classes)
        {
            if (BasesOf(type).FirstOrDefault(classes.Values.Contains) is { } parent && objects[name] is JsonObject entry)
            {
                Subtract(entry, Declarations.Of(RecordClass.Of(parent)));
                entry.Insert(0, Inheritance.Key, RecordClass.ObjectNameOf(parent));
            }
        }
    }

    public static void Remember(ObjectSchema schema, Type type) => Declared.AddOrUpdate(schema, type);

    /// <summary>
    /// The subclass for each descendant that has one: the class that declared it, or else the one of its name beside
    /// <paramref name="type"/>.
    /// </summary>
    public static Dictionary<ObjectSchema, RecordClass> SubclassesOf(Type type, ObjectSchema schema)
    {
        var found = new Dictionary<ObjectSchema, RecordClass>();
        var neighbours = schema.HasChildren ? type.Assembly.GetTypes().Where(type.IsAssignableFrom).ToList() : [];
        foreach (var member in schema.Members.Where(member => member != schema))
        {
            List<Type> candidates = Declared.TryGetValue(member, out var declared) && declared.IsSubclassOf(type)
                ? [declared]
                : neighbours.FindAll(neighbour => RecordClass.ObjectNameOf(neighbour) == member.Name);
            if (candidates is [var subclass])
            {
                found[member] = RecordClass.Of(subclass);
                found[member].RequireFit(member);
            }
        }

        return found;
    }

    private static IEnumerable<Type> BasesOf(Type type) => type.BaseType is { } parent ? BasesOf(parent).Prepend(parent) : [];

    /// <summary>Reflection shows a class with all that it inherits, which relate.json must not say again.</summary>
    private static void Subtract(JsonObject entry, JsonObject inherited)
    {
        entry.Remove(Inheritance.Key);
        foreach (var (key, value) in inherited)
        {
            if (entry[key] is JsonObject own && value is JsonObject shared)
            {
                foreach (var (name, _) in shared.Where(pair => JsonNode.DeepEquals(own[pair.Key], pair.Value)))
                {
                    own.Remove(name);
                }
            }
            else if (entry[key] is JsonArray items && value is JsonArray earlier)
            {
                items.RemoveAll(item => earlier.Any(other => JsonNode.DeepEquals(item, other)));
            }
            else if (JsonNode.DeepEquals(entry[key], value))
            {
                entry.Remove(key);
            }
        }
    }
}
