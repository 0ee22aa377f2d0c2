using System.Text.Json.Nodes;

namespace Relate.Http.Tests.Relations.Seeded;

/// <summary>A relation as the API names it and as SQL joins it.</summary>
/// <param name="Source">The object that it starts from.</param>
/// <param name="Name">Its name in a path.</param>
/// <param name="Target">The object that it leads to, or <see cref="RandomWorld.Either"/>.</param>
/// <param name="IsMany">False if it leads to one record at most.</param>
/// <param name="On">The SQL condition, given the aliases of the near and the far record.</param>
internal sealed record Join(string Source, string Name, string Target, bool IsMany, Func<string, string, string> On);

/// <summary>
/// A random schema with records. Each object has a text <c>t</c>, a number <c>n</c> and some refs, and the role <c>some</c> reads
/// only the records whose <c>shown</c> is true. The object <c>kid</c> extends <c>o0</c>.
/// </summary>
internal sealed class RandomWorld
{
    /// <summary>What a polymorphic ref leads to: the records of <c>o0</c> and <c>o1</c>.</summary>
    public const string Either = "either";

    public const string Child = "kid";

    private static readonly string[] Refs = ["a", "b", "many", "poly"];

    private readonly Random random;
    private readonly Dictionary<string, int> sizes;
    private readonly Dictionary<(string Holder, string Ref), string> targets = [];

    public RandomWorld(Random random)
    {
        this.random = random;
        Objects = [.. Enumerable.Range(0, random.Next(2, 5)).Select(number => $"o{number}")];

        // The largest size is more than the first turn of a trial reads, so that both ways across a relation get to win.
        sizes = Objects.ToDictionary(name => name, name => name == "o0" ? Pick(30, 400) : Pick(0, 6, 30, 30, 400));
        foreach (var (holder, name) in Objects.SelectMany(_ => Refs, (holder, name) => (holder, name)))
        {
            if (name == "a" || random.Next(3) > 0)
            {
                AddRef(holder, name, name == "poly" ? Either : Pick([.. Objects]));
            }
        }

        var (from, to) = Ends = (Pick([.. Objects]), Pick([.. Objects]));
        Joins.Add(new(from, "likes", to, true, Pairs("edge", "near", "far")));
        Joins.Add(new(to, "likedBy", from, true, Pairs("edge", "far", "near")));
        Records = [.. Objects.SelectMany(name => Enumerable.Range(0, sizes[name])
            .Select(number => (name, NewRecord(name, number))))];
        Edges = sizes[from] * sizes[to] == 0 ? [] : [.. Enumerable.Range(0, 40).Select(_ => (IdOf(from), IdOf(to))).Distinct()];
    }

    public static IReadOnlyList<string> Texts { get; } = ["ant", "antler", "bee", "cat", ""];

    public IReadOnlyList<string> Objects { get; }

    public List<Join> Joins { get; } = [];

    public List<(string Object, JsonObject Values)> Records { get; }

    /// <summary>The objects that the relationship type <c>likes</c> joins.</summary>
    public (string From, string To) Ends { get; }

    public List<(string From, string To)> Edges { get; }

    /// <summary>Every third record of <c>o0</c> is stored under its child.</summary>
    public static string StoredUnder(string name, int position) => name == "o0" && position % 3 == 0 ? Child : name;

    public string Schema(bool isIndexed)
    {
        var objects = new JsonObject(Objects.Select(name => KeyValuePair.Create(name, (JsonNode?)Describe(name, isIndexed))))
        {
            [Child] = new JsonObject { ["extends"] = "o0" },
        };
        var grants = Objects.Append(Child).Select(name => $$$"""{"allow": "{{{name}}}.read", "where": {"shown": true}}""");
        return $$"""
            { "objects": {{objects.ToJsonString()}},
              "relationships": { "likes": { "from": "{{Ends.From}}", "to": "{{Ends.To}}", "inverse": "likedBy" } },
              "access": { "roles": { "some": [{{string.Join(',', grants)}}] } } }
            """;
    }

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>The first few ids are named most often, so that some records have many holders and some have none.</summary>
    public string IdOf(string name) => $"{name}-{random.Next(Math.Min(sizes[name], Pick(4, 400)))}";

    /// <summary>A join by way of a table of pairs of ids.</summary>
    private static Func<string, string, string> Pairs(string table, string from, string to) =>
        (near, far) => $"{far}.id in (select {to} from {table} where {from} = {near}.id)";

    private void AddRef(string holder, string name, string target)
    {
        targets[(holder, name)] = target;
        Func<string, string, string> names = name switch
        {
            "many" => Pairs("named", "near", "far"),
            "poly" => (near, far) => $"{far}.id = substr({near}.poly, 4)",
            _ => (near, far) => $"{far}.id = {near}.{name}",
        };
        Joins.Add(new(holder, name, target, name == "many", names));
        string[] ends = target == Either ? ["o0", "o1"] : [target];
        var back = name == "many" ? Pairs("named", "far", "near") : (near, far) => names(far, near);
        Joins.AddRange(ends.Select(end => new Join(end, $"{holder}_{name}", holder, true, back)));
    }

    private JsonObject Describe(string name, bool isIndexed)
    {
        var attributes = new JsonObject { ["t"] = "text", ["n"] = "number", ["shown"] = "boolean" };
        foreach (var ((_, attribute), target) in targets.Where(entry => entry.Key.Holder == name))
        {
            var definition = attributes[attribute] = new JsonObject
            {
                ["type"] = "ref",
                [target == Either ? "objects" : "object"] = target == Either ? new JsonArray("o0", "o1") : target,
                ["inverse"] = $"{name}_{attribute}",
                ["validate"] = false,
            };
            if (attribute == "many")
            {
                definition["many"] = true;
            }
        }

        string[] indexes = ["""["t"]""", """["n"]""", """["-n"]""", """["a", "-n"]""", """["t", "a"]""", """["shown", "n"]"""];
        var chosen = indexes.Where(_ => isIndexed && random.Next(3) > 0);
        return new JsonObject { ["attributes"] = attributes, ["indexes"] = JsonNode.Parse($"[{string.Join(',', chosen)}]") };
    }

    private JsonObject NewRecord(string name, int number)
    {
        var values = new JsonObject { ["id"] = $"{name}-{number}", ["shown"] = random.Next(4) > 0 };
        Sometimes("t", () => Pick([.. Texts]));
        Sometimes("n", () => random.Next(Pick(4, 60)));
        foreach (var ((_, attribute), target) in targets.Where(entry => entry.Key.Holder == name))
        {
            Sometimes(attribute, () => attribute switch
            {
                "many" => new JsonArray([.. new[] { Named(target), Named(target) }.Distinct().Select(id => (JsonNode)id)]),
                "poly" => Pick("o0", "o1") is var end ? $"{end}/{Named(end)}" : "",
                _ => Named(target),
            });
        }

        return values;

        string Named(string target) => random.Next(12) == 0 ? "gone" : IdOf(target);

        void Sometimes(string attribute, Func<JsonNode> value)
        {
            if (random.Next(6) > 0)
            {
                values[attribute] = value();
            }
        }
    }
}
