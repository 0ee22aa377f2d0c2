using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;

namespace Relate.Scim;

/// <summary>A user's <c>manager.displayName</c>. It is read-only, and comes from the manager's own resource.</summary>
internal static class Manager
{
    public const string NamePath = $"{Urns.EnterpriseUser}.manager.{DisplayName}";

    private const string DisplayName = "displayName";

    /// <returns>Null unless the manager is a provisioned user who has a displayName.</returns>
    public static async ValueTask<string?> NameAsync(SystemRecords records, JsonObject user) =>
        IdIn(user) is { } id && await records.FindAsync(ResourceRecords.Users, id) is { } manager
            ? (string?)ResourceRecords.AttributesOf(manager)[DisplayName]
            : null;

    public static async ValueTask AddNameAsync(SystemRecords records, JsonObject user)
    {
        if (await NameAsync(records, user) is { } name)
        {
            In(user)![DisplayName] = name;
        }
    }

    /// <summary>Version 0.1 stores the name that a directory sends. That name must not pass to the next manager.</summary>
    public static void ForgetNameIfChanged(StoredRecord? before, JsonObject user)
    {
        if (before is not null && IdIn(ResourceRecords.AttributesOf(before)) != IdIn(user))
        {
            In(user)?.Remove(DisplayName);
            AttributeValues.Prune(user);
        }
    }

    private static JsonObject? In(JsonObject user) => user[Urns.EnterpriseUser]?["manager"]?.AsObject();

    private static string? IdIn(JsonObject user) => (string?)In(user)?["value"];
}
