using System.Text.Json;
using System.Text.RegularExpressions;

namespace Relate.Model;

/// <summary>
/// Reads a role: an array of permissions, or <c>{"permissions", "hidden", "description"}</c>. <paramref name="names"/> are the
/// permissions that are not about records.
/// </summary>
internal sealed partial class RoleReader(IReadOnlyList<ObjectSchema> objects, IReadOnlyList<string> names)
{
    public const string NameRule = "A name is a letter and up to 63 more letters, digits, _, - and dots.";

    public static bool IsName(string name) => Name().IsMatch(name);

    public Role Read(string name, InputNode node)
    {
        var permissions = node;
        if (node.Json.ValueKind == JsonValueKind.Object)
        {
            node.HasOnly("permissions", "hidden", "description");
            node["description"].Text();
            permissions = node["permissions"].Required();
        }

        var role = new Role(name, [.. permissions.Items().Select(ReadGrant).OfType<Grant>()])
        {
            Hidden = node["hidden"].Items().SelectMany(ReadHidden).ToHashSet(),
            Definition = node.Json,
        };
        if (role is { IsAdmin: true, Hidden.Count: > 0 })
        {
            node["hidden"].Fault("An admin can give itself any role, so nothing can be hidden from it. Use *.* in place of *.");
        }

        return role;
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_.-]{0,63}\z")]
    private static partial Regex Name();

    private Grant? ReadGrant(InputNode node)
    {
        var allowed = node.Json.ValueKind == JsonValueKind.Object && node.HasOnly("allow", "where")
            ? node["allow"].Required()
            : node;
        if (allowed.Text() is not { } text
            || allowed.Attempt(() => Permission.Parse(text, objects, names)) is not { } permission)
        {
            return null;
        }

        var where = node["where"];
        if (!where.Exists)
        {
            return new Grant(permission);
        }

        if (permission is not { Objects: [var schema], Names: [] } || text.StartsWith('*'))
        {
            where.Fault("A filter needs a permission on one object, such as deal.read.");
            return null;
        }

        return where.Attempt(() => new RowFilter(schema, where.Json)) is { } filter ? new Grant(permission, filter.For) : null;
    }

    /// <returns>The attribute, in its object and in each that extends it.</returns>
    private IEnumerable<Field> ReadHidden(InputNode node)
    {
        var attributes = objects
            .SelectMany(
                schema => schema.Attributes, (schema, attribute) => ($"{schema}.{attribute}", (Schema: schema, attribute.Name)))
            .ToDictionary();
        return node.OneOf("attribute", attributes.Keys) is { } path
            ? attributes[path].Schema.Members.Select(member => member.FindAttribute(attributes[path].Name)).OfType<Field>()
            : [];
    }
}
