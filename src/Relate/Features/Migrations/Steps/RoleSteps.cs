using System.Text.Json.Nodes;
using Relate.Users;

namespace Relate.Migrations;

/// <summary>
/// Keeps stored roles meaning what they meant, when what they name is renamed or dropped. A role that still said
/// <c>lead.read</c> after <c>lead</c> became <c>client</c> would allow its holders nothing at all.
/// </summary>
internal static class RoleSteps
{
    /// <summary>Call it before the records move, because it looks at whether <paramref name="to"/> has records already.</summary>
    public static void RenameObject(Pipeline pipeline, string name, string to)
    {
        var isMerge = pipeline.HasRecords(to);
        Change(pipeline, role =>
        {
            Replace(role.Permissions, entry => Renamed(StoredRole.TextOf(entry)).Select(text => Follow(role, entry, text)));
            Replace(role.Hidden, entry => [StoredRole.ObjectOf(entry) == name ? Respell(StoredRole.TextOf(entry)) : entry]);
        });

        foreach (var (holder, field) in pipeline.Scope.PermissionFields)
        {
            pipeline.Change(holder.Name, record => record[field.Name] = (string?)record[field.Name] is { } held
                ? string.Join(' ', held.Split(' ').SelectMany(Renamed).Distinct())
                : null);
        }

        string Respell(string text) => to + text[name.Length..];

        IEnumerable<string> Renamed(string permission) =>
            !IsOfRecords(pipeline, permission, name) ? [permission]
            : CoversNamedPermissions(pipeline, permission) ? [Respell(permission), permission]
            : [Respell(permission)];

        JsonNode Follow(StoredRole role, JsonNode? entry, string text)
        {
            var followed = StoredRole.WithText(entry, text);
            return !isMerge || role.Permissions.Any(held => JsonNode.DeepEquals(held, followed))
                ? followed
                : throw new FormatException(
                    $"Its {StoredRole.TextOf(entry)} would also reach the records that {to} has already. "
                    + $"First give the role {text} as well, or take that permission from it.");
        }
    }

    /// <summary>If the new schema keeps the object and only its records go, the roles keep it too.</summary>
    public static void DropObject(Pipeline pipeline, string name) => Change(pipeline, role =>
    {
        if (!pipeline.Keeps(name))
        {
            role.Hidden.RemoveAll(entry => StoredRole.ObjectOf(entry) == name);
            role.Permissions.RemoveAll(entry => StoredRole.TextOf(entry) is var permission
                && IsOfRecords(pipeline, permission, name)
                && !CoversNamedPermissions(pipeline, permission));
        }
    });

    /// <summary>Rewrites the filters of the permissions on these objects.</summary>
    public static void RewriteFilters(Pipeline pipeline, List<string> objects, Func<JsonNode?, JsonNode?> rewrite) =>
        Change(pipeline, role =>
        {
            foreach (var entry in role.Permissions.OfType<JsonObject>())
            {
                if (objects.Contains(StoredRole.ObjectOf(entry)) && entry["where"] is { } filter)
                {
                    entry["where"] = rewrite(filter);
                }
            }
        });

    public static void RenameField(Pipeline pipeline, string name, string field, string to)
    {
        var paths = pipeline.Family(name).ToDictionary(member => $"{member}.{field}", member => $"{member}.{to}");
        Change(pipeline, role =>
            Replace(role.Hidden, entry => [paths.TryGetValue(StoredRole.TextOf(entry), out var path) ? path : entry]));
    }

    /// <summary>If the new schema keeps the attribute and only its values go, it stays hidden.</summary>
    public static void DropField(Pipeline pipeline, string name, string field)
    {
        var family = pipeline.Family(name);
        Change(pipeline, role => role.Hidden.RemoveAll(entry => family.Exists(member =>
            StoredRole.TextOf(entry) == $"{member}.{field}"
            && pipeline.Scope.Schema.FindObject(pipeline.FinalName(member))?.FindAttribute(field) is null)));
    }

    private static void Change(Pipeline pipeline, Action<StoredRole> change) =>
        pipeline.Change(RoleStore.Schema.Name, record => change(StoredRole.Of(record)));

    /// <summary>False for a permission of the application's own that only starts alike, such as <c>lead.export</c>.</summary>
    private static bool IsOfRecords(Pipeline pipeline, string permission, string name) =>
        permission.StartsWith($"{name}.", StringComparison.Ordinal) && !pipeline.Scope.Schema.Access.Names.Contains(permission);

    /// <summary>True for <c>lead.*</c> if the application has a permission such as <c>lead.export</c>.</summary>
    private static bool CoversNamedPermissions(Pipeline pipeline, string permission) =>
        permission.EndsWith('*')
        && pipeline.Scope.Schema.Access.Names.Any(known => known.StartsWith(permission.TrimEnd('*'), StringComparison.Ordinal));

    private static void Replace(JsonArray entries, Func<JsonNode?, IEnumerable<JsonNode?>> replacementsOf)
    {
        var replacements = entries.SelectMany(replacementsOf).DistinctBy(entry => entry?.ToJsonString()).ToList();
        entries.Clear();
        replacements.ForEach(entries.Add);
    }
}
