using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;

namespace Relate.Testing;

/// <summary>An OAuth client with its user's browser, in plain requests, so that a test can get any one of them wrong.</summary>
internal sealed partial record OAuthApp(ApiClient Api, string Id, string? Secret)
{
    public const string Redirect = "https://app.example/done";
    public const string Verifier = "a-verifier-with-enough-characters-to-be-one-0123456789";

    /// <param name="api">Where the client sends its requests.</param>
    /// <param name="admin">Who registers it.</param>
    /// <param name="more">Further members of the registration, each with a comma after it.</param>
    public static async Task<OAuthApp> RegisterAsync(ApiClient api, ApiClient admin, string more)
    {
        var client = await admin.MustAsync("POST /admin/clients", $$"""
            { {{more}} "name": "<b>Planner</b>", "redirectUris": ["{{Redirect}}"],
              "grantTypes": ["authorization_code", "client_credentials", "device_code", "refresh_token"] }
            """);
        return new OAuthApp(api, client["id"]!, client["secret"]);
    }

    /// <summary>Sends a page's form, with its hidden fields and these.</summary>
    public static Task<ApiReply> SubmitAsync(ApiClient api, string path, ApiReply page, params (string, string?)[] typed)
    {
        var hidden = HiddenField().Matches(page.Text)
            .Select(
                field => (WebUtility.HtmlDecode(field.Groups[1].Value), (string?)WebUtility.HtmlDecode(field.Groups[2].Value)));
        return api.SendContentAsync($"POST {path}", Form([.. hidden, .. typed]));
    }

    public static string? Returned(ApiReply redirect, string name) =>
        QueryHelpers.ParseQuery(new Uri(redirect.Headers["Location"]).Query).GetValueOrDefault(name);

    /// <summary>Opens the sign-in page. A change replaces a parameter, or with null leaves it out.</summary>
    public Task<ApiReply> AuthorizeAsync(string scope, params (string Name, string? Value)[] changes)
    {
        var query = new Dictionary<string, string?>
        {
            ["response_type"] = "code",
            ["client_id"] = Id,
            ["redirect_uri"] = Redirect,
            ["scope"] = scope,
            ["state"] = "\"<s>&",
            ["code_challenge"] = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(Verifier))),
            ["code_challenge_method"] = "S256",
        };
        Array.ForEach(changes, change => query[change.Name] = change.Value);
        return Api.SendAsync(QueryHelpers.AddQueryString("GET /auth/authorize", query));
    }

    /// <summary>Goes from a sign-in page through the consent page.</summary>
    public async Task<ApiReply> AnswerAsync(string path, ApiReply signInPage, string decision = "allow")
    {
        var consent = await SubmitAsync(
            Api, path, signInPage, ("email", TestAccounts.Email), ("password", TestAccounts.Password));
        return await SubmitAsync(Api, path, consent, ("decision", decision));
    }

    public async Task<string> CodeAsync(string scope) =>
        Returned(await AnswerAsync("/auth/authorize", await AuthorizeAsync(scope)), "code")!;

    public Task<ApiReply> TradeAsync(string code, string verifier = Verifier, string redirect = Redirect) =>
        GrantAsync("authorization_code", ("code", code), ("code_verifier", verifier), ("redirect_uri", redirect));

    public async Task<ApiReply> TokensAsync(string scope) => await TradeAsync(await CodeAsync(scope));

    public Task<ApiReply> RefreshAsync(ApiReply tokens) =>
        GrantAsync("refresh_token", ("refresh_token", tokens["refresh_token"]));

    public Task<ApiReply> GrantAsync(string type, params (string, string?)[] fields) =>
        PostAsync("/auth/token", [("grant_type", type), .. fields]);

    public Task<ApiReply> PostAsync(string path, params (string, string?)[] fields) =>
        Api.SendContentAsync($"POST {path}", Form([("client_id", Id), ("client_secret", Secret), .. fields]));

    private static FormUrlEncodedContent Form((string Name, string? Value)[] fields) =>
        new(fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Name, field.Value)));

    [GeneratedRegex("""<input type="hidden" name="([^"]*)" value="([^"]*)">""")]
    private static partial Regex HiddenField();
}
