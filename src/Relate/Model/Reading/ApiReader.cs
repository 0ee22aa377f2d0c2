using System.Text.Json;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>Reads the <c>api</c> section.</summary>
internal static partial class ApiReader
{
    /// <summary>A page is held in memory whole.</summary>
    private const int LargestMaxLimit = 10_000;

    /// <summary>A scope may share <c>/admin</c> with the product's routes, as long as it leaves them these names.</summary>
    private static readonly string[] AdminWords =
        ["users", "keys", "roles", "workspaces", "webhooks", "events", "audit", "access", "clients", "status"];

    public static ApiSchema Read(InputNode node, IReadOnlyList<ObjectSchema> objects, AccessSchema access)
    {
        var api = new ApiSchema();
        return !node.HasOnly("prefix", "maxLimit", "routes", "scopes") ? api : api with
        {
            Prefix = ReadPrefix(node["prefix"]),
            MaxLimit = node["maxLimit"].Integer(1, LargestMaxLimit) ?? api.MaxLimit,
            Routes = ReadRoutes(node["routes"], api.Routes),
            Scopes = ReadScopes(node["scopes"], objects, access),
        };
    }

    private static Dictionary<string, T> NamesOf<T>()
        where T : struct, Enum => Enum.GetValues<T>().ToDictionary(value => value.ToString().ToLowerInvariant());

    private static string ReadPrefix(InputNode node)
    {
        var prefix = (node.Text() ?? "").Trim('/');
        if (prefix.Length > 0 && !PathSegments().IsMatch(prefix))
        {
            node.Fault("A prefix is a path such as /v1, made of letters, digits, _, - and dots.");
        }

        return prefix.Length == 0 ? "" : $"/{prefix}";
    }

    private static HashSet<RouteGroup> ReadRoutes(InputNode node, IReadOnlySet<RouteGroup> defaults)
    {
        var groups = NamesOf<RouteGroup>();
        node.HasOnly(groups.Keys);
        var enabled = groups.Where(group => node[group.Key].Boolean() ?? defaults.Contains(group.Value));
        return [.. enabled.Select(group => group.Value)];
    }

    private static List<ScopeSchema> ReadScopes(InputNode node, IReadOnlyList<ObjectSchema> objects, AccessSchema access)
    {
        var scopes = new List<ScopeSchema>();
        var entries = node.Entries().Where(entry => entry.Node.HasOnly("prefix", "objects", "roles", "anonymous"));
        foreach (var (name, entry) in entries)
        {
            var scope = new ScopeSchema(name, ReadPrefix(entry["prefix"]), ReadObjects(entry["objects"].Required(), objects));
            CheckPrefix(entry["prefix"], scope, scopes, objects);
            scopes.Add(AccessReader.ReadScope(entry, scope, access));
        }

        var unreached = objects.Where(schema => !scopes.Exists(scope => scope.Objects.ContainsKey(schema.Name))).ToList();
        if (node.Json.ValueKind == JsonValueKind.Object && unreached.Count > 0)
        {
            node.Fault($"Scopes replace the default record routes, and none serves {Quote.List(unreached.Select(o => o.Name))}.");
        }

        return scopes;
    }

    private static void CheckPrefix(
        InputNode node, ScopeSchema scope, List<ScopeSchema> earlier, IReadOnlyList<ObjectSchema> objects)
    {
        if (earlier.Find(other => string.Equals(other.Prefix, scope.Prefix, StringComparison.OrdinalIgnoreCase)) is { } twin)
        {
            node.Fault($"The scope \"{twin.Name}\" has the same prefix.");
        }

        var segments = scope.Prefix.ToLowerInvariant().Split('/', StringSplitOptions.RemoveEmptyEntries);
        var plurals = objects.Where(schema => scope.Objects.ContainsKey(schema.Name)).Select(schema => schema.Plural);
        var taken = segments switch
        {
            ["admin"] =>
                plurals.Intersect(AdminWords, StringComparer.OrdinalIgnoreCase).Select(word => $"admin/{word}").FirstOrDefault(),
            ["admin", var second, ..] => AdminWords.Contains(second) ? $"admin/{second}" : null,
            [var first, ..] => SchemaNames.RouteWords.Contains(first) ? first : null,
            _ => null,
        };
        if (taken is not null)
        {
            node.Fault($"/{taken} is one of the API's own routes. Choose another prefix.");
        }
        else if (objects.Select(schema => schema.Plural.ToLowerInvariant()).FirstOrDefault(segments.Contains) is { } plural)
        {
            node.Fault($"\"{plural}\" is the plural of an object, so routes could be mistaken. Choose another prefix.");
        }
    }

    private static Dictionary<string, ScopedObject> ReadObjects(InputNode node, IReadOnlyList<ObjectSchema> objects)
    {
        if (node.Json.ValueKind == JsonValueKind.String)
        {
            return node.OneOf("choice", ["all"]) is null
                ? []
                : objects.ToDictionary(schema => schema.Name, _ => ScopedObject.Whole);
        }

        node.HasOnly([.. objects.Select(schema => schema.Name)]);
        return objects.Where(schema => node[schema.Name].Exists)
            .ToDictionary(schema => schema.Name, schema => ReadObject(node[schema.Name], schema));
    }

    private static ScopedObject ReadObject(InputNode node, ObjectSchema schema)
    {
        node.HasOnly("operations", "filter");
        var operations = NamesOf<Operation>();
        var listed = node["operations"].Items().Select(item => item.OneOf("operation", operations.Keys)).OfType<string>();
        return new ScopedObject(
            node["operations"].Exists ? listed.Select(name => operations[name]).ToHashSet() : ScopedObject.Whole.Operations,
            ReadFilter(node["filter"], schema));
    }

    private static Filter ReadFilter(InputNode node, ObjectSchema schema) => node.Exists
        ? node.Attempt(() => new FilterReader(schema, new RelateLimits()).Read(node.Json, "filter")) ?? Filter.None
        : Filter.All;

    [GeneratedRegex(@"\A[A-Za-z0-9_-][A-Za-z0-9_.-]*(?:/[A-Za-z0-9_-][A-Za-z0-9_.-]*)*\z")]
    private static partial Regex PathSegments();
}
