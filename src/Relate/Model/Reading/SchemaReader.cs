using System.Text;
using System.Text.Json;

namespace Relate.Model;

/// <summary>Turns the text of relate.json into a schema, or into a list of all its faults.</summary>
internal static class SchemaReader
{
    public static RelateSchema Read(string text, string source)
    {
        var faults = new List<ValidationIssue>();
        var root = new InputNode(Parse(text, source), "", faults);
        var schema = root.HasOnly("$schema", "objects", "relationships", "api", "access") ? Read(root, faults) : null;
        if (faults.Count == 0)
        {
            faults.AddRange(schema!.Objects.SelectMany(declared => schema.RelationsOf(declared).Clashes));
        }

        return faults.Count == 0
            ? schema!
            : throw new InvalidSchemaException(
                $"{source} has {faults.Count} {(faults.Count == 1 ? "fault" : "faults")}:", faults);
    }

    private static RelateSchema Read(InputNode root, List<ValidationIssue> faults)
    {
        var declared = root["objects"].Required().Entries();
        var names = declared.ConvertAll(entry => entry.Key);
        var inheritance = new Inheritance(declared);
        var entries = declared.Where(entry => SchemaNames.Check(entry.Node, entry.Key))
            .ToDictionary(entry => entry.Key, entry => inheritance.EntryOf(entry.Key));
        var objects = entries.Select(entry => ObjectReader.Read(entry.Key, entry.Value, names)).ToList();
        inheritance.Link(objects);
        RulesReader.Read(entries, objects);
        inheritance.DropInherited(faults);
        CheckRouteNames(root["objects"], objects);

        var access = AccessReader.Read(root["access"], objects);
        return new RelateSchema(objects, access, root.Json)
        {
            Relationships = root["relationships"].Exists ? ReadRelationships(root["relationships"], names) : null,
            Api = ApiReader.Read(root["api"], objects, access),
        };
    }

    /// <summary>Parses JSON as people write it: with comments, trailing commas and a byte-order mark.</summary>
    public static JsonElement Parse(string text, string source)
    {
        try
        {
            var json = Encoding.UTF8.GetBytes(text.TrimStart('\uFEFF'));
            var reader = new Utf8JsonReader(
                json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            while (reader.Read())
            {
                if (!JsonInput.IsText(ref reader))
                {
                    throw new InvalidSchemaException($"{source} holds half of a surrogate pair, which is not text.", []);
                }
            }

            // Writing it again drops the comments, so that parts of it can be stored and served as they are.
            var loose = JsonElement.Parse(json, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return JsonText.Parse(JsonText.Write(loose.WriteTo));
        }
        catch (JsonException error)
        {
            var reason = error.Message.Split(" LineNumber:")[0];
            throw new InvalidSchemaException($"{source} is not valid JSON at line {error.LineNumber + 1}: {reason}", []);
        }
    }

    /// <summary>Routes ignore letter case, and some take either an object's name or its plural.</summary>
    private static void CheckRouteNames(InputNode node, List<ObjectSchema> objects)
    {
        var owners = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var schema in objects)
        {
            var plural = node[schema.Name]["plural"];
            if (SchemaNames.RouteWords.Contains(schema.Plural))
            {
                plural.Fault($"\"{schema.Plural}\" is one of the API's own routes. Choose another plural.");
            }

            foreach (var word in new[] { schema.Plural, schema.Name })
            {
                if (!owners.TryAdd(word, schema.Name) && owners[word] != schema.Name)
                {
                    plural.Fault($"\"{word}\" already stands for {owners[word]} in routes. Choose another name or plural.");
                    break;
                }
            }
        }
    }

    private static Dictionary<string, RelationshipSchema> ReadRelationships(InputNode node, List<string> objects)
    {
        var relationships = new Dictionary<string, RelationshipSchema>();
        foreach (var (name, entry) in node.Entries())
        {
            if (SchemaNames.Check(entry, name) && entry.HasOnly("from", "to", "inverse"))
            {
                var from = entry["from"].Required().OneOf("object", objects);
                var to = entry["to"].Required().OneOf("object", objects);
                relationships[name] = new RelationshipSchema(name, from ?? "", to ?? "")
                {
                    Inverse = RefReader.ReadInverse(entry["inverse"]),
                };
            }
        }

        return relationships;
    }
}
