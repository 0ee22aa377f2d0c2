using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Sdk;

/// <summary>Writes the entry of relate.json that a class stands for.</summary>
internal static class Declarations
{
    private static readonly JsonDocumentOptions Loose = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    public static JsonObject Of(RecordClass type)
    {
        var attributes = new JsonObject();
        var entry = new JsonObject { ["attributes"] = attributes };
        foreach (var property in type.Attributes)
        {
            attributes[property.Name] = NaturalEntryOf(property);
            Apply(property.Member, new Declaration(type, entry, property));
        }

        Apply(type.Type, new Declaration(type, entry, Property: null));
        return entry;
    }

    public static JsonNode? Parse(string json, string subject)
    {
        try
        {
            return JsonNode.Parse(json, documentOptions: Loose);
        }
        catch (JsonException error)
        {
            throw new InvalidSchemaException($"{subject} is not valid JSON: {error.Message}", []);
        }
    }

    /// <summary>Objects are merged key by key. Any other value replaces the one that was there.</summary>
    public static void Merge(JsonObject target, JsonObject added)
    {
        foreach (var (key, value) in added)
        {
            if (target[key] is JsonObject inner && value is JsonObject more)
            {
                Merge(inner, more);
            }
            else
            {
                target[key] = value?.DeepClone();
            }
        }
    }

    private static JsonNode NaturalEntryOf(RecordProperty property)
    {
        // A collection that cannot be null can still be empty, and an empty array is a missing value.
        var type = property.NaturalType;
        var field = new Field(property.Name, type) { IsRequired = !property.IsNullable && !type.IsMany };
        var shape = JsonText.WriteObject(field.WriteShape);
        return JsonNode.Parse(shape)![property.Name]!.DeepClone();
    }

    private static void Apply(MemberInfo member, Declaration declaration)
    {
        foreach (var mark in member.GetCustomAttributes<SchemaAttribute>().OrderBy(mark => mark is SchemaJsonAttribute))
        {
            mark.Apply(declaration);
        }
    }
}
