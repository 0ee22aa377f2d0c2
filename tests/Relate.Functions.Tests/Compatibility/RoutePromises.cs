using System.Text.Json.Nodes;

namespace Relate.Functions.Tests.Compatibility;

/// <summary>What an OpenAPI document promises: each route with its parameters, its body and its successful replies.</summary>
internal sealed class RoutePromises(JsonNode document)
{
    private readonly List<Promise> promises = [];
    private readonly HashSet<string> namedSchemas = [];

    /// <summary>Asks a server that has every group of routes turned on.</summary>
    public static async Task<IEnumerable<Promise>> ListAsync(string schemaFile)
    {
        using var folder = new TempFolder();
        await using var api = await TestApi.StartAsync(await File.ReadAllTextAsync(schemaFile), new()
        {
            Settings = new() { ["Relate:Accounts:Mail:Folder"] = folder.PathOf("mail") },
            Configure = relate => relate.AddAccounts(),
        });
        return new RoutePromises(JsonNode.Parse((await api.MustAsync("GET /openapi.json")).Bytes)!).List();
    }

    private static JsonObject Members(JsonNode? node) => node as JsonObject ?? [];

    /// <summary>Some keywords, such as <c>type</c>, hold either one value or an array of them.</summary>
    private static List<JsonNode?> Items(JsonNode? node) => node switch
    {
        null => [],
        JsonArray array => [.. array],
        _ => [node],
    };

    private static string Names(IEnumerable<JsonNode?> names) =>
        string.Join(", ", names.Select(name => $"{name}").Order(StringComparer.Ordinal));

    private List<Promise> List()
    {
        foreach (var (path, operations) in Members(document["paths"]))
        {
            foreach (var (method, operation) in Members(operations))
            {
                AddRoute($"{method.ToUpperInvariant()} {path}", operation!);
            }
        }

        return promises;
    }

    private void AddRoute(string route, JsonNode operation)
    {
        var parameters = Items(operation["parameters"]).Select(parameter => Resolve(parameter!)).ToList();
        var required = parameters.Where(parameter => (bool?)parameter["required"] == true).Select(parameter => parameter["name"]);
        promises.Add(new Promise(route, $"is {operation["operationId"]}, and requires ({Names(required)})"));
        foreach (var parameter in parameters)
        {
            AddSchema(route, $"{parameter["in"]} {parameter["name"]}", parameter["schema"], isRequest: true);
        }

        foreach (var (type, media) in Members(operation["requestBody"]?["content"]))
        {
            AddSchema(route, $"body {type} $", media!["schema"], isRequest: true);
        }

        foreach (var (status, described) in Members(operation["responses"]))
        {
            // Errors have one shape whatever their status, and the default reply has it.
            if (status[0] is not ('4' or '5'))
            {
                AddReply(route, status, Resolve(described!));
            }
        }
    }

    private void AddReply(string route, string status, JsonNode reply)
    {
        promises.Add(new Promise(route, status));
        promises.AddRange(Members(reply["headers"]).Select(header => new Promise(route, $"{status} header {header.Key}")));
        foreach (var (type, media) in Members(reply["content"]))
        {
            AddSchema(route, $"{status} {type} $", media!["schema"], isRequest: false);
        }
    }

    private void AddSchema(string subject, string place, JsonNode? node, bool isRequest)
    {
        var schema = Members(node);
        if ((string?)schema["$ref"] is { } reference)
        {
            AddNamedSchema(subject, place, reference.Split('/')[^1], schema, isRequest);
            return;
        }

        var choices = Items(schema["anyOf"] ?? schema["oneOf"] ?? schema["allOf"]);
        var values = Items(schema["enum"] ?? schema["const"]).Select(value => value?.ToJsonString() ?? "null");
        var kinds = values.Concat(Items(schema["type"]).Select(type => $"{type}"));
        kinds = choices.Count > 0 ? kinds : kinds.DefaultIfEmpty("any");
        promises.AddRange(kinds.Select(kind => new Promise(subject, $"{place}: {kind}")));
        choices.ForEach(choice => AddSchema(subject, place, choice, isRequest));
        AddProperties(subject, place, schema, isRequest);
        if ((schema["items"] ?? schema["additionalProperties"]) is JsonObject each)
        {
            AddSchema(subject, $"{place}[]", each, isRequest);
        }
    }

    /// <summary>A request may not come to need another property, and a reply may not come to lack one.</summary>
    private void AddProperties(string subject, string place, JsonObject schema, bool isRequest)
    {
        var required = Items(schema["required"]);
        if (!isRequest)
        {
            promises.AddRange(required.Select(name => new Promise(subject, $"{place}.{name} is always there")));
        }
        else if (schema.ContainsKey("properties"))
        {
            promises.Add(new Promise(subject, $"{place} requires ({Names(required)})"));
        }

        foreach (var (name, property) in Members(schema["properties"]))
        {
            AddSchema(subject, $"{place}.{name}", property, isRequest);
        }
    }

    /// <summary>The name is a promise too, since a generated client has a type of that name.</summary>
    private void AddNamedSchema(string subject, string place, string name, JsonNode reference, bool isRequest)
    {
        promises.Add(new Promise(subject, $"{place}: {name}"));
        var named = $"schema {name} in {(isRequest ? "requests" : "replies")}";
        if (namedSchemas.Add(named))
        {
            AddSchema(named, "$", Resolve(reference), isRequest);
        }
    }

    private JsonNode Resolve(JsonNode node) => (string?)node["$ref"] is { } reference
        ? reference.Split('/').Skip(1).Aggregate(document, (parent, name) => parent[name]!)
        : node;
}
