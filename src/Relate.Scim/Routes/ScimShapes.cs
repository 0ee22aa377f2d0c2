using Relate.Http;

namespace Relate.Scim;

/// <summary>SCIM's messages, for the API's description. The attributes of a resource are described at <c>/Schemas</c>.</summary>
internal static class ScimShapes
{
    private static readonly Shape Error =
        Shape.Object(("schemas", Shape.Texts), ("status", Shape.Text), ("scimType?", Shape.Text), ("detail", Shape.Text))
            .Called("ScimError");

    public static Shape Resource { get; } =
        Open(("schemas", Shape.Texts), ("id", Shape.Text), ("externalId?", Shape.Text), ("meta?", Shape.MapOf(Shape.Text)))
            .Called("ScimResource");

    public static Shape Description { get; } = Open(("schemas", Shape.Texts), ("meta", Shape.MapOf(Shape.Text)));

    public static Shape Page { get; } = Shape.Object(
        ("schemas", Shape.Texts),
        ("totalResults", Shape.Integer),
        ("startIndex", Shape.Integer),
        ("itemsPerPage", Shape.Integer),
        ("Resources", Shape.ArrayOf(Resource))).Called("ScimPage");

    public static Shape NewUser { get; } =
        Request(("userName", Shape.Text), ("externalId?", Shape.Text), ("displayName?", Shape.Text), ("active?", Shape.Boolean));

    public static Shape NewGroup { get; } = Request(
        ("displayName", Shape.Text), ("externalId?", Shape.Text), ("members?", Shape.ArrayOf(Open(("value", Shape.Text)))));

    public static Shape Patch { get; } = Request(("Operations", Shape.ArrayOf(
        Shape.Object(("op", Shape.OneOf("add", "replace", "remove")), ("path?", Shape.Text), ("value?", Shape.Any)))));

    public static Shape Search { get; } = Request(
        ("filter?", Shape.Text),
        ("sortBy?", Shape.Text),
        ("sortOrder?", Shape.OneOf("ascending", "descending")),
        ("startIndex?", Shape.Integer),
        ("count?", Shape.Integer),
        ("attributes?", Shape.Texts),
        ("excludedAttributes?", Shape.Texts));

    public static Shape Bulk { get; } = Request(("failOnErrors?", Shape.Integer), ("Operations", Shape.ArrayOf(Shape.Object(
        ("method", Shape.OneOf("POST", "PUT", "PATCH", "DELETE")),
        ("path", Shape.Text),
        ("bulkId?", Shape.Text),
        ("version?", Shape.Text),
        ("data?", Shape.AnyObject)))));

    public static Shape BulkReply { get; } = Shape.Object(("schemas", Shape.Texts), ("Operations", Shape.ArrayOf(Shape.Object(
        ("method", Shape.Text),
        ("status", Shape.Text),
        ("bulkId?", Shape.Text),
        ("location?", Shape.Text),
        ("version?", Shape.Text),
        ("response?", Error)))));

    public static RouteInfo Route(string name, string summary, Shape? reply) => new("scim", name, summary)
    {
        Reply = reply is null ? null : AsScim(reply),
        Error = AsScim(Error),
        ErrorReply = ScimErrors.ReplyTo,

        // RFC 7644 section 3.4.2 asks servers to ignore unknown parameters, and Entra adds its own to every request.
        IgnoresOtherParameters = true,
    };

    private static Shape.Media AsScim(Shape content) => new(ScimReplies.MediaType) { Content = content };

    private static Shape.Members Open(params (string Name, Shape Shape)[] properties) => new(properties, Shape.Any);

    private static Shape.Media Request(params (string Name, Shape Shape)[] properties) =>
        new(ScimReplies.MediaType, "application/json") { Content = Open([("schemas?", Shape.Texts), .. properties]) };
}
