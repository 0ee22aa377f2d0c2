using System.Text.Json.Nodes;
using CsCheck;
using Relate.Engine;

namespace Relate.Tests.Schema;

public sealed class DamagedSchemaTests
{
    private const string Whole = """
        {"$schema": "relate.schema.json",
         "objects": {
          "party": {"plural": "parties", "idPrefix": "p", "uniqueBy": "email", "ownedBy": "by", "unique": ["code", ["by", "age"]],
            "indexes": [["tier", "-age"], ["updatedAt"]],
            "attributes": {
              "email": {"type": "email", "required": true, "label": "Address",
                "message": "{label}?", "messages": {"type": "No."}},
              "code": {"type": "text", "rules": "trim|apply|regex:/^[a-z]+$/i|between:1,9|unique", "readOnly": true},
              "by": {"type": "text", "rules": ["exists:party,code", "if:age:min:18|required_if:tier,a"], "writeOnly": false},
              "age": {"type": "number", "rules": {"min:0": "Too low.", "mod:7": null, "$mine:1": false}, "default": 1},
              "tier": {"type": "select", "options": ["a", "b"], "default": "a", "rules": "in:a,b|if_any:email\\|phone"},
              "seen": {"type": "date", "default": "+7 days", "rules": "after:-1 day|before_on:12/31/2024", "serverOnly": true},
              "site": "url", "photo": "blob", "active": "boolean", "rank": {"type": "number", "sequence": {"per": "tier"}},
              "nick": {"type": "text", "compare": "folded"}, "due": {"type": "day", "default": "today"}, "scan": "file",
              "watchers": {"type": "user", "many": true, "default": ["$caller.id"]},
              "extra": {"type": "json", "rules": "model:deal|validate:deal|contains:title,x|required_with:age,site"}}},
          "person": {"extends": "party", "indexes": [["boss"]], "attributes": {
            "boss": {"type": "ref", "object": "party", "onDelete": "set_null", "oneToOne": true, "inverse": "aide"}}},
          "pilot": {"extends": "person"},
          "deal": {"attributes": {
            "title": {"type": "text", "rules": "different:about|if_valid:about|if_not:required|null"},
            "about": {"type": "ref", "objects": ["person", "deal"], "validate": false, "onDelete": "cascade"}}}},
         "relationships": {"knows": {"from": "person", "to": "party", "inverse": "knownBy"}},
         "api": {"prefix": "/v1", "maxLimit": 50,
          "routes": {"records": true, "relationships": true, "activities": true, "lists": false, "schema": true, "migrate": true,
            "docs": false, "console": true},
          "scopes": {
            "staff": {"prefix": "/staff", "roles": ["member"], "objects": "all"},
            "open": {"prefix": "/open", "anonymous": true, "objects": {
              "party": {"operations": ["list", "get"], "filter": {"$or": [{"age": {"gt": 1}}, {"code": {"like": "a%"}}]}}}}}},
         "access": {"permissions": ["billing.refund"], "defaultRole": "member", "anonymousRole": "guest", "roles": {
          "admin": ["*"], "guest": ["deal.read"],
          "member": {"description": "Staff", "hidden": ["party.age"], "permissions": [
            "party.*:own", "billing.refund",
            {"allow": "person.read", "where": {"by": "$caller.id", "$not": {"tier": {"in": ["$caller.attributes.tier"]}}}}]}}}}
        """;

    private static readonly string[] OddValues =
    [
        "null", "true", "0", "-1", "1e999", "99999999999999999999", "\"\"", "\"-\"", "\"*\"", "\"$\"", "\"id\"", "\"_object\"",
        "\"é🙂\"", "\"$caller.\"", "\"+99999999999 yr\"", "[]", "[[]]", "[null]", "{}", """{"": {}}""",
    ];

    private static readonly Gen<Random> Chances = Gen.Int.Select(seed => new Random(seed));

    [Fact]
    public void The_undamaged_file_is_valid_and_has_just_the_keys_that_editors_know()
    {
        var editor = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "relate.schema.json")))!;
        var known = Within(editor).OfType<JsonObject>().Where(node => node.Parent is JsonObject)
            .Where(node => node.GetPropertyName() == "properties").SelectMany(node => node.Select(pair => pair.Key));

        Assert.Equal(4, RelateSchema.Parse(Whole).Objects.Count);
        Assert.All(known, key => Assert.Contains($"\"{key}\":", Whole));
        Assert.True(SchemaReaderTests.EditorSchema.Evaluate(TestApp.Json(Whole)).IsValid);
    }

    [Fact]
    public void Changed_values_and_keys_give_a_schema_or_its_faults() => Chances.Check(600, random =>
    {
        var root = JsonNode.Parse(Whole)!;
        for (var count = random.Next(1, 4); count > 0 && Within(root).ToList() is { Count: > 0 } nodes; count--)
        {
            Damage(Pick(nodes, random), Pick(nodes, random), random);
        }

        ReadOrRefuse(root.ToJsonString().Replace("(twice)", ""));
    });

    [Fact]
    public void Changed_text_gives_a_schema_or_its_faults() =>
        Chances.Check(150, random => ReadOrRefuse(Splice(Whole, Whole, random)));

    /// <summary>A schema that is accepted must also survive being stored, or its workspace could not be opened again.</summary>
    private static void ReadOrRefuse(string text)
    {
        try
        {
            var schema = RelateSchema.Parse(text);
            var objects = schema.Objects.Select(declared => KeyValuePair.Create(declared.Name, StoredObject.OfSystem(declared)));
            var catalog =
                Catalog.Empty with { Fingerprint = schema.Fingerprint, Objects = Catalog.Empty.Objects.AddRange(objects) };
            Assert.Equal(schema.Objects.Count, CatalogFormat.Read(CatalogFormat.Write(catalog)).Objects.Count);
        }
        catch (InvalidSchemaException error)
        {
            Assert.StartsWith("The schema", error.Message);
        }
        catch (Exception error)
        {
            Assert.Fail($"{error}\n{text}");
        }
    }

    private static void Damage(JsonNode node, JsonNode other, Random random)
    {
        var word = other.Parent is JsonObject && random.Next(2) == 0 ? other.GetPropertyName() : other.ToString();
        switch (random.Next(7), node.Parent)
        {
            case (0, JsonObject parent):
                parent.Remove(node.GetPropertyName());
                break;
            case (1, JsonObject parent):
                parent.Remove(node.GetPropertyName());
                parent[random.Next(8) == 0 ? "" : word] = node;
                break;
            case (2, JsonObject parent):
                parent[$"{node.GetPropertyName()}(twice)"] = (random.Next(2) == 0 ? node : other).DeepClone();
                break;
            case (3, _):
                node.ReplaceWith(JsonNode.Parse(Pick(OddValues, random)));
                break;
            case (4, _):
                node.ReplaceWith(other.DeepClone());
                break;
            default:
                node.ReplaceWith(random.Next(3) == 0 ? word : Splice(node.ToString(), word, random));
                break;
        }
    }

    private static string Splice(string text, string donor, Random random)
    {
        var (at, from) = (random.Next(text.Length + 1), random.Next(donor.Length + 1));
        var piece = random.Next(2) == 0 ? donor[from..Math.Min(donor.Length, from + random.Next(12))] : Pick(OddValues, random);
        return text[..at] + piece.Trim('"') + text[Math.Min(text.Length, at + random.Next(12))..];
    }

    private static T Pick<T>(IReadOnlyList<T> items, Random random) => items[random.Next(items.Count)];

    private static IEnumerable<JsonNode> Within(JsonNode node) =>
        ((node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
            .OfType<JsonNode>().SelectMany(child => Within(child).Prepend(child));
}
