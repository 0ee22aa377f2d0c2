using Relate.Http;

namespace Relate.Accounts;

/// <summary>Describes the OAuth endpoints for OpenAPI. The standards allow extra members, so every shape does too.</summary>
internal static class OAuthRouteInfo
{
    private static readonly string[] ClientFields = ["client_id?", "client_secret?"];

    private static readonly Shape Error = Open(("error", Shape.Text), ("error_description?", Shape.Text)).Called("OAuthError");

    private static readonly OtherReply[] ToClient =
    [
        new(StatusCodes.Status302Found, "Back to the client's redirect, with a code or an error."),
        .. Forms.Refusals,
    ];

    public static RouteInfo Discovery { get; } = Json(
        "discover",
        "Get the OpenID Connect discovery document",
        Open(
            ("issuer", Shape.Text),
            ("authorization_endpoint", Shape.Text),
            ("token_endpoint", Shape.Text),
            ("jwks_uri", Shape.Text)));

    public static RouteInfo Keys { get; } =
        Json("getKeys", "Get the public keys that tokens are signed with", Open(("keys", Shape.ArrayOf(Shape.AnyObject))));

    public static RouteInfo Authorize { get; } = Page("authorize", "Start the code flow in a browser") with
    {
        Parameters =
        [
            new("response_type", Shape.OneOf("code"), "Always code."),
            new("client_id", Shape.Text, "The client's id."),
            new("redirect_uri", Shape.Text, "One of the client's redirectUris, to the letter."),
            new("code_challenge", Shape.Text, "The PKCE challenge."),
            new("code_challenge_method", Shape.OneOf("S256"), "Always S256."),
            new("scope", Shape.Text, "Permissions and OpenID Connect scopes, between spaces."),
            new("state", Shape.Text, "Comes back with the code."),
            new("nonce", Shape.Text, "Comes back in the ID token."),
            new("login_hint", Shape.Text, "Fills in the email address."),
            new("prompt", Shape.Text, "With consent, the user is asked even by a client that skips it."),
        ],
        OtherReplies = ToClient,
    };

    public static RouteInfo AuthorizeForm { get; } = Page("sendAuthorize", "Take the sign-in and consent forms") with
    {
        Body = Forms.ShapeOf("response_type", "client_id", "code_challenge", "code_challenge_method"),
        OtherReplies = ToClient,
    };

    public static RouteInfo Token { get; } = Json(
        "getToken",
        "Get tokens for a code, a device code, a refresh token or the client's own secret",
        Open(
            ("access_token", Shape.Text),
            ("token_type", Shape.Text),
            ("expires_in", Shape.Integer),
            ("scope?", Shape.Text),
            ("id_token?", Shape.Text),
            ("refresh_token?", Shape.Text))) with
    {
        Body = Forms.ShapeOf(
        [
            "grant_type", .. ClientFields, "code?", "code_verifier?", "redirect_uri?", "device_code?", "refresh_token?", "scope?",
        ]),
    };

    public static RouteInfo DeviceAuthorization { get; } = Json(
        "authorizeDevice",
        "Start the device flow",
        Open(
            ("device_code", Shape.Text),
            ("user_code", Shape.Text),
            ("verification_uri", Shape.Text),
            ("verification_uri_complete", Shape.Text),
            ("expires_in", Shape.Integer))) with
    {
        Body = Forms.ShapeOf([.. ClientFields, "scope?"]),
    };

    public static RouteInfo Device { get; } = Page("showDevice", "Let a device in, in a browser") with
    {
        Parameters = [new("user_code", Shape.Text, "The code that the device shows.")],
    };

    public static RouteInfo DeviceForm { get; } =
        Page("sendDevice", "Take the forms of the device flow") with { Body = Forms.ShapeOf("user_code") };

    public static RouteInfo Revoke { get; } = Json("revoke", "End the sign-in that a token belongs to", Shape.AnyObject) with
    {
        Body = Forms.ShapeOf(["token", "token_type_hint?", .. ClientFields]),
    };

    public static RouteInfo UserInfo { get; } = Json(
        "getUserInfo",
        "Tell whom the OAuth access token in Authorization stands for",
        Open(("sub", Shape.Text), ("name?", Shape.Text), ("email?", Shape.Text), ("email_verified?", Shape.Boolean))) with
    {
        OtherReplies =
        [
            new(StatusCodes.Status400BadRequest, "The request is malformed. WWW-Authenticate says how."),
            new(StatusCodes.Status401Unauthorized, "The token does not hold. WWW-Authenticate says why."),
        ],
    };

    private static Shape.Members Open(params (string, Shape)[] properties) => new(properties, Shape.Any);

    private static RouteInfo Json(string name, string summary, Shape reply) =>
        new("oauth", name, summary) { IsPublic = true, IgnoresOtherParameters = true, Reply = reply, Error = Error };

    private static RouteInfo Page(string name, string summary) =>
        Json(name, summary, Forms.PageShape) with { Error = null, OtherReplies = Forms.Refusals };
}
