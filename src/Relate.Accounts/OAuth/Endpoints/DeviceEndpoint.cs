using Microsoft.AspNetCore;
using Microsoft.AspNetCore.Authentication;
using OpenIddict.Abstractions;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

/// <summary>The pages on which a person lets a device in. Consent is always asked, since the code may be a stranger's.</summary>
internal sealed class DeviceEndpoint(RelateEngine engine, Dialogue dialogue, Grants grants, AttemptLimits attempts)
{
    public async Task ServeAsync(HttpContext http)
    {
        var code = http.GetOpenIddictServerRequest()?.UserCode;
        Page page;
        try
        {
            page = string.IsNullOrEmpty(code) ? CodePage(code) : await AskAsync(http, code);
        }
        catch (Exception error) when (Page.CanShow(error))
        {
            page = CodePage(code).Refusing(error);
        }

        await page.SendAsync(http);
    }

    private static Page CodePage(string? code) => new(
        "Connect a device",
        Forms.Posting(
            [], Forms.Input(Parameters.UserCode, "Code shown on the device", "text", "off", code), Forms.Button("Continue")));

    private async Task<Page> AskAsync(HttpContext http, string code)
    {
        await attempts.RefuseGuesserAsync(http);
        var pending = (await http.AuthenticateAsync(Grants.Scheme)).Principal;
        if (pending?.GetClaim(Claims.ClientId) is not { } clientId
            || await OAuthClient.FindAsync(engine, clientId, http.RequestAborted) is not { } client)
        {
            await attempts.CountWrongGuessAsync(http);
            return CodePage(code).Refusing("This code is wrong, has expired or has been used. Check it on the device.");
        }

        var question = new Question(client, pending.GetScopes(), [(Parameters.UserCode, code)])
        {
            Caution = $"Allow it only if a device in front of you shows the code {code}.",
        };
        switch (await dialogue.AskAsync(http, question))
        {
            case { Next: { } next }:
                return next;
            case { AllowedBy: { } user }:
                await grants.StartAsync(http, client, user, question.Scopes, Grants.DeviceLifetime);
                return http.GetOpenIddictServerResponse()?.Error is null
                    ? Page.Saying("Device connected", "You can close this page and go back to the device.")
                    : CodePage(code).Refusing("This code has just been used.");
            default:
                await Grants.RefuseAsync(http, Errors.AccessDenied, "The user said no.");
                return Page.Saying("Device not connected", "It has been given no access. You can close this page.");
        }
    }
}
