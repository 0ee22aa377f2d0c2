using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>Applies edits to the attributes of a resource.</summary>
internal static class ResourceEditor
{
    public static void Apply(JsonObject resource, IEnumerable<Edit> edits)
    {
        foreach (var edit in edits)
        {
            var attribute = edit.Target.Path.Last;
            var holder = edit.Target.Path.Steps.SkipLast(1).Aggregate(resource, Enter);
            if (attribute.IsMultiValued)
            {
                new ValueList(attribute, (holder[attribute.Name] ??= new JsonArray()).AsArray()).Apply(edit);
            }
            else
            {
                Set(holder, attribute, edit.Kind == EditKind.Remove ? default : edit.Value);
            }
        }

        AttributeValues.Prune(resource);
    }

    /// <summary>Sets the parts that are given, and leaves the others.</summary>
    public static void Merge(JsonObject value, AttributeDefinition attribute, JsonElement parts)
    {
        foreach (var property in parts.EnumerateObject())
        {
            if (AttributePath.Find(attribute, property.Name) is { Last.IsSettable: true } path)
            {
                Set(path.Steps.SkipLast(1).Aggregate(value, Enter), path.Last, property.Value);
            }
        }
    }

    public static void Set(JsonObject holder, AttributeDefinition attribute, JsonElement json)
    {
        if (attribute.Kind == AttributeKind.Complex && json.ValueKind == JsonValueKind.Object)
        {
            Merge(Enter(holder, attribute), attribute, json);
        }
        else if (AttributeValues.Read(attribute, json) is { } value)
        {
            holder[attribute.Name] = value;
        }
        else
        {
            holder.Remove(attribute.Name);
        }
    }

    private static JsonObject Enter(JsonObject holder, AttributeDefinition part) =>
        (holder[part.Name] ??= new JsonObject()).AsObject();
}
