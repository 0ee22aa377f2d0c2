using Microsoft.AspNetCore.Authentication;
using OpenIddict.Abstractions;
using Relate.Engine;
using Relate.Http;
using static OpenIddict.Abstractions.OpenIddictConstants;

namespace Relate.Accounts;

internal sealed class UserInfoEndpoint(RelateEngine engine)
{
    public async Task ServeAsync(HttpContext http)
    {
        var token = (await http.AuthenticateAsync(Grants.Scheme)).Principal!;
        var found = await engine.ReadAtAsync(
            token.GetClaim(TokenClaims.SignIn)!,
            async (work, id) => await new ClientStore(work).FindAsync(token.GetClaim(Claims.ClientId)!) is null
                ? null
                : await new SignInStore(work).FindUserAsync(id),
            http.RequestAborted);
        if (found is not { } user)
        {
            await Grants.RefuseAsync(http, Errors.InvalidToken, "The sign-in has ended. The user must sign in again.");
            return;
        }

        var reply = Reply.Object(writer =>
        {
            writer.WriteString(Claims.Subject, user.Id);
            if (token.HasScope(Scopes.Profile) && user.Name is not null)
            {
                writer.WriteString(Claims.Name, user.Name);
            }

            if (token.HasScope(Scopes.Email) && user.Email is not null)
            {
                writer.WriteString(Claims.Email, user.Email);
                writer.WriteBoolean(Claims.EmailVerified, user.IsEmailVerified);
            }
        });
        await reply.SendAsync(http);
    }
}
