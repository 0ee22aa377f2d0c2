using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relate.Tests.Queries;

/// <summary>
/// What the API promises, in the plainest code that shares nothing with the engine: lists, sorted and searched.
/// </summary>
internal sealed class Model
{
    public HashSet<string> Owners { get; } = [];

    public List<JsonObject> Items { get; private set; } = [];

    public static bool Matches(JsonObject item, JsonObject filter) => filter.All(entry => entry.Key switch
    {
        "$and" => entry.Value!.AsArray().All(part => Matches(item, part!.AsObject())),
        "$or" => entry.Value!.AsArray().Any(part => Matches(item, part!.AsObject())),
        "$not" => !Matches(item, entry.Value!.AsObject()),
        var name => entry.Value!.AsObject().All(term => Holds(name, item[name], term.Key, term.Value)),
    });

    public IEnumerable<JsonObject> Find(JsonObject filter, string orderBy, bool descending)
    {
        var direction = descending ? -1 : 1;
        var tieDirection = orderBy == "createdAt" ? direction : -1;
        return Items.Where(item => Matches(item, filter)).Order(Comparer<JsonObject>.Create((left, right) =>
            By(orderBy, left, right) is not 0 and var order ? direction * order
            : By("createdAt", left, right) is not 0 and var age ? tieDirection * age
            : tieDirection * By("id", left, right)));

        static int By(string name, JsonObject left, JsonObject right) => Compare(name, left[name], right[name]);
    }

    /// <returns>The code of the refusal, or null if it was stored.</returns>
    public string? Put(string id, JsonObject attributes, bool isNew, string now)
    {
        var old = Items.Find(item => (string)item["id"]! == id);
        if (isNew != (old is null))
        {
            return isNew ? "DUPLICATE_RECORD" : "RECORD_NOT_FOUND";
        }

        var next = old?.DeepClone().AsObject() ?? new JsonObject { ["id"] = id, ["createdAt"] = now };
        foreach (var (name, value) in attributes)
        {
            next[name] = value?.DeepClone();
        }

        if (next["mail"] is { } mail && Items.Exists(other => other != old && Compare("mail", other["mail"], mail) == 0))
        {
            return "DUPLICATE_RECORD";
        }

        if (new[] { next["owner"], next["helper"] }.Any(owner => owner is not null && !Owners.Contains((string)owner!)))
        {
            return "REF_NOT_FOUND";
        }

        Items = [.. Items.Where(item => item != old), next];
        return null;
    }

    public string? Delete(string id) => Items.RemoveAll(item => (string)item["id"]! == id) > 0 ? null : "RECORD_NOT_FOUND";

    /// <summary>The owner ref cascades, and the helper ref is set to null.</summary>
    public string? DeleteOwner(string id)
    {
        Items.RemoveAll(item => (string?)item["owner"] == id);
        Items.FindAll(item => (string?)item["helper"] == id).ForEach(item => item["helper"] = null);
        return Owners.Remove(id) ? null : "RECORD_NOT_FOUND";
    }

    private static bool Holds(string name, JsonNode? value, string test, JsonNode? operand) => test switch
    {
        "eq" => Compare(name, value, operand) == 0,
        "ne" => Compare(name, value, operand) != 0,
        "in" => operand!.AsArray().Any(choice => Compare(name, value, choice) == 0),
        "null" => (value is null) == (bool)operand!,
        _ when value is null => false,
        "gt" => Compare(name, value, operand) > 0,
        "gte" => Compare(name, value, operand) >= 0,
        "lt" => Compare(name, value, operand) < 0,
        "lte" => Compare(name, value, operand) <= 0,
        _ => Regex.IsMatch(
            (string)value!,
            $@"\A{Regex.Escape((string)operand!).Replace("%", ".*").Replace("_", @"(?>[\uD800-\uDBFF].|[^\uDC00-\uDFFF])")}\z",
            RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant),
    };

    private static int Compare(string name, JsonNode? left, JsonNode? right) => name switch
    {
        _ when left is null || right is null => (left is not null).CompareTo(right is not null),
        "amount" => ((decimal)left).CompareTo((decimal)right),
        "flag" => ((bool)left).CompareTo((bool)right),
        "mail" => string.CompareOrdinal(((string)left!).ToLowerInvariant(), ((string)right!).ToLowerInvariant()),

        // UTF-8 sorts by code point, and so do dates in their one spelling.
        _ => Encoding.UTF8.GetBytes((string)left!).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes((string)right!)),
    };
}
