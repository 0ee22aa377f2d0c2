using Microsoft.AspNetCore;
using OpenIddict.Abstractions;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

/// <summary>
/// The browser's part of the code flow. Each form posts the whole request back, and OpenIddict checks it again.
/// </summary>
internal sealed class AuthorizationEndpoint(RelateEngine engine, Dialogue dialogue, Grants grants)
{
    public async Task ServeAsync(HttpContext http)
    {
        // If the request has no valid redirect_uri to send an error to, OpenIddict leaves the error for this page to show.
        var fault = http.GetOpenIddictServerResponse();
        var request = http.GetOpenIddictServerRequest();
        if (fault is not null || await OAuthClient.FindAsync(engine, request!.ClientId!, http.RequestAborted) is not { } client)
        {
            var page = Page.Saying("This app cannot sign you in", "Go back to it and try again, or tell its maker.");
            await page.Refusing($"{fault?.Error ?? Errors.InvalidClient}: {fault?.ErrorDescription}").SendAsync(http);
            return;
        }

        if (request.HasPromptValue(PromptValues.None))
        {
            await Grants.RefuseAsync(http, Errors.LoginRequired, "This server keeps no browser session. Leave out prompt=none.");
            return;
        }

        var question = new Question(client, request.GetScopes(), CarriedBy(http.Request))
        {
            NeedsConsent = !client.SkipsConsent || request.HasPromptValue(PromptValues.Consent),
        };
        await (await dialogue.AskAsync(http, question, request.LoginHint) switch
        {
            { Next: { } next } => next.SendAsync(http),
            { AllowedBy: { } user } => grants.StartAsync(http, client, user, question.Scopes, Grants.CodeLifetime),
            _ => Grants.RefuseAsync(http, Errors.AccessDenied, "The user said no."),
        });
    }

    private static List<(string, string?)> CarriedBy(HttpRequest request) =>
    [
        .. (HttpMethods.IsPost(request.Method) ? request.Form.AsEnumerable() : request.Query)
            .Where(field => !Dialogue.OwnFields.Contains(field.Key, StringComparer.OrdinalIgnoreCase))
            .OrderBy(field => field.Key, StringComparer.Ordinal)
            .SelectMany(field => field.Value.Select(value => (field.Key, value))),
    ];
}
