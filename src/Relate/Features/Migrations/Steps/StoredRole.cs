using System.Text.Json.Nodes;
using Relate.Model;
using Relate.Users;

namespace Relate.Migrations;

/// <summary>The two lists of a role that was made at run time, as JSON that a migration can edit.</summary>
/// <param name="Permissions">Each is a text, or <c>{"allow", "where"}</c>.</param>
/// <param name="Hidden">Each is a text such as <c>deal.margin</c>.</param>
internal sealed record StoredRole(JsonArray Permissions, JsonArray Hidden)
{
    public static StoredRole Of(MigrationRecord record)
    {
        var definition = record[RoleStore.Definition.Name]!;
        return new(definition["permissions"] as JsonArray ?? [], definition["hidden"] as JsonArray ?? []);
    }

    /// <summary>The permission of an entry, or the attribute of a hidden one.</summary>
    public static string TextOf(JsonNode? entry) => $"{(entry is JsonObject filtered ? filtered["allow"] : entry)}";

    /// <summary>What comes before the dot: <c>deal</c> for <c>deal.read</c> and for <c>deal.margin</c>.</summary>
    public static string ObjectOf(JsonNode? entry) => TextOf(entry).Split('.')[0];

    /// <summary>A copy of the entry with another permission, and the same filter.</summary>
    public static JsonNode WithText(JsonNode? entry, string text)
    {
        if (entry?.DeepClone() is not JsonObject filtered)
        {
            return text;
        }

        filtered["allow"] = text;
        return filtered;
    }

    /// <summary>Checks the entries about these objects. A fault in another is none of the migration's doing.</summary>
    /// <exception cref="FormatException">The role would allow nothing under the new schema.</exception>
    public void RequireFit(RelateSchema schema, IReadOnlyList<string> objects)
    {
        var part = new JsonObject { ["permissions"] = About(Permissions), ["hidden"] = About(Hidden) };
        var faults = new List<ValidationIssue>();
        schema.Access.Reader.Read("", new InputNode(JsonText.Parse(MigrationRecord.Bytes(part)), "", faults));
        if (faults.Find(fault => fault.Message != RowFilter.CallerInsideText) is { } first)
        {
            throw new FormatException(
                $"This role would allow nothing any more. Change it first, with PUT /admin/roles/:name. {first.Message}");
        }

        JsonArray About(JsonArray entries) =>
            [.. entries.Where(entry => objects.Contains(ObjectOf(entry))).Select(entry => entry?.DeepClone())];
    }
}
