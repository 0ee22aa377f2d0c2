using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>The parameters <c>attributes</c> and <c>excludedAttributes</c>, as the names that were sent.</summary>
internal sealed record AttributeNames(IReadOnlyList<string> Included, IReadOnlyList<string> Excluded)
{
    public bool IsGiven => Included.Count + Excluded.Count > 0;

    public static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
}

/// <summary>Which attributes of a resource a reply has. A name that the resource lacks selects nothing.</summary>
internal sealed class AttributeSelection(AttributeDefinition resource, AttributeNames names)
{
    private readonly List<AttributePath>? included = names.Included.Count > 0 ? Find(resource, names.Included) : null;
    private readonly List<AttributePath> excluded = Find(resource, names.Excluded);

    /// <summary>Whether any of the attribute is shown, so that it is worth reading.</summary>
    public bool Shows(string path) =>
        included?.Exists(wanted => wanted.Overlaps(path)) is not false && !excluded.Exists(unwanted => unwanted.Covers(path));

    public JsonObject Trim(JsonObject json)
    {
        Trim(json, resource, "");
        AttributeValues.Prune(json);
        return json;
    }

    private static List<AttributePath> Find(AttributeDefinition resource, IEnumerable<string> names) =>
        [.. names.Select(name => AttributePath.Find(resource, name)).OfType<AttributePath>().DistinctBy(path => path.Text)];

    private void Trim(JsonObject json, AttributeDefinition holder, string prefix)
    {
        foreach (var part in holder.Parts.Where(part => !part.IsAlwaysReturned && json.ContainsKey(part.Name)))
        {
            if (!Shows(prefix + part.Name))
            {
                json.Remove(part.Name);
            }
            else if (part.Kind == AttributeKind.Complex)
            {
                foreach (var value in new AttributePath([part]).ValuesIn(json))
                {
                    Trim(value.AsObject(), part, $"{prefix}{part.Name}.");
                }
            }
        }
    }
}
