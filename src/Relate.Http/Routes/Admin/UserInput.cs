using System.Text.Json;
using Relate.Model;
using Relate.Users;

namespace Relate.Http;

/// <summary>A user as an admin describes one.</summary>
/// <param name="Profile">Their name, address and attributes.</param>
/// <param name="Entra">The Entra identity that they sign in with, if one was given.</param>
internal sealed record UserInput(UserProfile Profile, Identity? Entra)
{
    private const int MaxText = 256;

    private static readonly string[] Keys = ["name", "email", "attributes", "entraObjectId"];

    private static readonly (string, Shape)[] Changeable =
    [
        ("name?", Shape.AnyOf(Shape.Text, Shape.Null)),
        ("email?", Shape.AnyOf(Shape.Text, Shape.Null)),
        ("attributes?", Shape.AnyOf(Shape.MapOf(Shape.Text), Shape.Null)),
        ("entraObjectId?", Shape.Text),
    ];

    public static Shape ChangesShape { get; } = Shape.Object(Changeable).Exported("UserChanges");

    public static Shape NewShape { get; } =
        Shape.Object([.. Changeable, ("roles?", Shape.Texts), ("kind?", Shape.OneOf(User.Person, User.Application))]);

    /// <summary>Null for the default role.</summary>
    public IReadOnlyCollection<string>? Roles { get; private init; }

    public string Kind { get; private init; } = User.Person;

    public static UserInput ReadNew(JsonElement json) => InputNode.Read(json, node =>
    {
        node.HasOnly([.. Keys, "roles", "kind"]);
        return Read(node, new UserProfile(null, null)) with
        {
            Roles = node["roles"].Exists ? node["roles"].Items().ConvertAll(role => role.RequiredText()) : null,
            Kind = node["kind"].OneOf("kind", [User.Person, User.Application]) ?? User.Person,
        };
    });

    public static UserInput ReadChanges(JsonElement json, User user) => InputNode.Read(json, node =>
    {
        node.HasOnly(Keys);
        return Read(node, UserProfile.Of(user));
    });

    /// <summary>An address that an admin gives is taken to be the user's own.</summary>
    private static UserInput Read(InputNode node, UserProfile known) => new(
        new UserProfile(
            node["name"].Exists ? ShortText(node.Optional("name")) : known.Name,
            node["email"].Exists ? node.Optional("email").Value(EmailType.Instance).Text : known.Email)
        {
            IsEmailVerified = node["email"].Exists || known.IsEmailVerified,
            Attributes = node["attributes"].Exists ? ReadAttributes(node.Optional("attributes")) : known.Attributes,
        },
        ReadEntra(node["entraObjectId"]));

    private static Value ReadAttributes(InputNode node)
    {
        node.Entries().ForEach(entry => ShortText(entry.Node));
        return Value.OfJson(node.Json);
    }

    private static Identity? ReadEntra(InputNode node)
    {
        var text = node.Text();
        if (Guid.TryParse(text, out var objectId))
        {
            return Identity.OfEntra(objectId);
        }

        if (text is not null)
        {
            node.Fault("This must be the object id of an Entra user or service principal, which is a GUID.");
        }

        return null;
    }

    private static string? ShortText(InputNode node)
    {
        var text = node.Text();
        if (text?.Length > MaxText)
        {
            node.Fault($"This can have at most {MaxText} characters.");
        }

        return text;
    }
}
