using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// Reads <c>extends</c>. A child's entry is merged with its ancestors' before it is read, so that it inherits whatever an
/// entry can say, and the rest of the engine sees an object like any other.
/// </summary>
internal sealed class Inheritance
{
    public const string Key = "extends";

    private const string Attributes = "attributes";
    private const string UniqueBy = "uniqueBy";

    private readonly Dictionary<string, InputNode> entries;
    private readonly Dictionary<string, string> parents = [];

    public Inheritance(IReadOnlyList<(string Key, InputNode Node)> objects)
    {
        entries = objects.ToDictionary();
        foreach (var (name, node) in objects)
        {
            if (node[Key].OneOf("object", entries.Keys) is not { } parent)
            {
                continue;
            }

            if (parent == name || AncestorsOf(parent).Contains(name))
            {
                node[Key].Fault($"This makes {name} its own ancestor.");
            }
            else
            {
                parents[name] = parent;
            }
        }
    }

    /// <summary>The object's entry with all that it inherits, and without <c>extends</c>.</summary>
    public InputNode EntryOf(string name)
    {
        var entry = entries[name];
        foreach (var ancestor in AncestorsOf(name))
        {
            RefuseOverrides(entry, ancestor);
        }

        return entry[Key].Exists ? entry.Holding(Flatten(name)) : entry;
    }

    /// <summary>Tells the objects of their parents and children.</summary>
    public void Link(IReadOnlyList<ObjectSchema> objects)
    {
        var byName = objects.ToDictionary(schema => schema.Name);
        foreach (var child in objects)
        {
            if (parents.TryGetValue(child.Name, out var name) && byName.TryGetValue(name, out var parent))
            {
                child.Extend(parent);
            }
        }
    }

    /// <summary>Removes the copies of a parent's fault that were found again in each child which inherits the mistake.</summary>
    public void DropInherited(List<ValidationIssue> faults)
    {
        var inherited =
            from child in parents.Keys
            from fault in Under(child)
            where AncestorsOf(child).SelectMany(Under).Any(original => original.Message == fault.Message)
            select fault;
        faults.RemoveAll(inherited.ToHashSet().Contains);

        IEnumerable<ValidationIssue> Under(string name) =>
            faults.Where(fault => fault.Path.StartsWith($"{entries[name].Path}.", StringComparison.Ordinal));
    }

    private static IEnumerable<JsonProperty> PropertiesOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json.EnumerateObject() : Enumerable.Empty<JsonProperty>();

    /// <summary>Joins objects and arrays. For any other value, the child's replaces the parent's.</summary>
    private static void WriteMerged(Utf8JsonWriter writer, JsonElement inherited, JsonElement own, params string[] unshared)
    {
        switch (inherited.ValueKind, own.ValueKind)
        {
            case (JsonValueKind.Object or JsonValueKind.Undefined, JsonValueKind.Object):
                writer.WriteStartObject();
                var shared = PropertiesOf(inherited).Where(property => !unshared.Contains(property.Name)).ToList();
                foreach (var property in shared)
                {
                    writer.WritePropertyName(property.Name);
                    WriteMerged(writer, property.Value, own.Optional(property.Name));
                }

                foreach (var property in own.EnumerateObject().Where(added => !shared.Exists(old => old.Name == added.Name)))
                {
                    if (property.Name != Key || !unshared.Contains(Key))
                    {
                        property.WriteTo(writer);
                    }
                }

                writer.WriteEndObject();
                break;
            case (JsonValueKind.Array, JsonValueKind.Array):
                // The child's items come first, so that a fault in one of them has its true position.
                writer.WriteArray(own.EnumerateArray().Concat(inherited.EnumerateArray()));
                break;
            default:
                (own.ValueKind == JsonValueKind.Undefined ? inherited : own).WriteTo(writer);
                break;
        }
    }

    private JsonElement Flatten(string name)
    {
        var inherited = parents.TryGetValue(name, out var parent) ? Flatten(parent) : default;
        inherited = inherited.ValueKind == JsonValueKind.Object ? inherited : default;
        return JsonText.Parse(JsonText.Write(writer => WriteMerged(writer, inherited, entries[name].Json, Key, "plural")));
    }

    /// <summary>
    /// A child may not redefine what it inherits, because queries on the parent return the child's records too.
    /// </summary>
    private void RefuseOverrides(InputNode entry, string ancestor)
    {
        foreach (var attribute in PropertiesOf(entries[ancestor][Attributes].Json))
        {
            if (entry[Attributes][attribute.Name] is { Exists: true } again)
            {
                again.Fault($"\"{attribute.Name}\" is inherited from {ancestor}. Leave it out here.");
            }
        }

        if (entry[UniqueBy].Exists && entries[ancestor][UniqueBy].Exists)
        {
            entry[UniqueBy].Fault($"uniqueBy is inherited from {ancestor}. Leave it out here.");
        }
    }

    private IEnumerable<string> AncestorsOf(string name)
    {
        for (var current = name; parents.TryGetValue(current, out current);)
        {
            yield return current;
        }
    }
}
