using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http;

/// <summary>The reply of <c>GET /auth/me</c>. It says that a filter applies, but not what the filter is.</summary>
internal sealed class CallerReport(Session session, AccessRules access, IReadOnlyList<string> workspaces)
{
    private static readonly Shape Extent = Shape.OneOf("all", "some", "none").Exported("Extent")
        .Noted("Which records of an object the caller may reach. `some` means that a role's filter chooses them.");

    private static readonly (string Name, Operation Operation)[] Abilities =
        [("read", Operation.Get), ("create", Operation.Create), ("update", Operation.Update), ("delete", Operation.Delete)];

    private readonly RelateSchema schema = session.Engine.Schema;
    private readonly AccessPolicy policy = access.Policy;

    public static Shape Shape { get; } = Shape.Object(
        ("id", Shape.Text.Noted("Pass it as the `user` option of a replica.")),
        ("kind", Shape.OneOf(User.Person, User.Application, "key", "anonymous", "open")),
        ("name?", Shape.Text),
        ("email?", Shape.Text),
        ("workspace", Shape.Text),
        ("workspaces", Shape.Texts),
        ("roles", Shape.Texts),
        ("isAdmin", Shape.Boolean),
        ("permissions", Shape.Texts),
        ("stamp", Shape.Text.Noted("Changes whenever the caller's access does.")),
        ("objects", Shape.MapOf(Shape.Object(
        [
            ("plural", Shape.Text),
            .. Abilities.Select(ability => (ability.Name, Extent)),
            ("fields", Shape.MapOf(Shape.Object(("read", Shape.Boolean), ("write", Shape.Boolean)))),
        ]).Exported("ObjectAccess"))),
        ("routes", Shape.Texts),
        ("scopes", Shape.ArrayOf(
            Shape.Object(("name", Shape.Text), ("prefix", Shape.Text), ("objects", Shape.MapOf(Shape.Texts))))),
        ("schema", Shape.AnyObject.Exported("Schema").Noted("As much of the schema as the caller may see.")))
        .Called("Caller").Exported("Caller");

    public void WriteTo(Utf8JsonWriter writer)
    {
        WriteIdentity(writer);
        var visible = new VisibleSchema(schema, policy);
        writer.WriteStartObject("objects");
        foreach (var described in visible.Objects)
        {
            WriteObject(writer, described, visible.AttributesOf(described));
        }

        writer.WriteEndObject();
        writer.WriteTexts("routes", schema.Api.Routes.Order().Select(Word));
        var scopes = schema.Api.Scopes.Where(scope => ScopeGate.Admits(scope, policy));
        writer.WriteObjects("scopes", scopes, scope => WriteScope(writer, scope));
        writer.WriteStartObject("schema");
        visible.WriteSections(writer);
        writer.WriteEndObject();
    }

    private static string Word<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    private void WriteIdentity(Utf8JsonWriter writer)
    {
        var principal = policy.Principal;
        writer.WriteString("id", principal.Id);
        writer.WriteString("kind", principal.Kind);
        writer.WriteOptional("name", principal.Name);
        principal.User?.Record.WriteFields(writer, User.EmailField);
        writer.WriteString("workspace", session.WorkspaceName);
        writer.WriteTexts("workspaces", workspaces);
        writer.WriteTexts("roles", policy.Roles.Select(role => role.Name));
        writer.WriteBoolean("isAdmin", policy.IsAdmin);
        writer.WriteTexts("permissions", schema.Access.Names.Where(policy.Holds));
        writer.WriteString("stamp", access.StampOf(schema));
    }

    private void WriteObject(Utf8JsonWriter writer, ObjectSchema described, IEnumerable<Field> attributes)
    {
        writer.WriteStartObject(described.Name);
        writer.WriteString("plural", described.Plural);
        foreach (var (name, operation) in Abilities)
        {
            var reach = policy.Reach(described, operation) ?? Filter.None;
            writer.WriteString(name, reach == Filter.All ? "all" : reach == Filter.None ? "none" : "some");
        }

        writer.WriteStartObject("fields");
        foreach (var attribute in attributes)
        {
            writer.WriteStartObject(attribute.Name);
            writer.WriteBoolean("read", !policy.Hidden(described).Contains(attribute.Name));
            writer.WriteBoolean("write", access.MayWrite(described) && policy.MayWrite(described, attribute));
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private void WriteScope(Utf8JsonWriter writer, ScopeSchema scope)
    {
        var within = new AccessRules(ScopeGate.Enter(scope, policy, schema), scope);
        writer.WriteString("name", scope.Name);
        writer.WriteString("prefix", scope.Prefix);
        writer.WriteStartObject("objects");
        foreach (var described in schema.Objects)
        {
            var operations = Enum.GetValues<Operation>().Where(operation => within.Reach(described, operation) is not null)
                .ToList();
            if (operations.Count > 0)
            {
                writer.WriteTexts(described.Name, operations.Select(Word));
            }
        }

        writer.WriteEndObject();
    }
}
