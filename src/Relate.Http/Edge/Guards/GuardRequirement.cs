using Microsoft.AspNetCore.Authorization;

namespace Relate.Http;

/// <summary>A guard as ASP.NET Core's authorization sees it. It is its own handler, so it needs no registration.</summary>
internal sealed class GuardRequirement(Guard guard) : AuthorizationHandler<GuardRequirement>, IAuthorizationRequirement
{
    public Guard Guard => guard;

    protected override async Task HandleRequirementAsync(AuthorizationHandlerContext context, GuardRequirement requirement)
    {
        // ASP.NET Core passes every requirement of a policy to every handler, so this one skips the others.
        if (requirement != this || context.Resource is not HttpContext http)
        {
            return;
        }

        try
        {
            var caller = await http.GetCallerAsync();
            if (!await guard.IsMetAsync(caller, http))
            {
                throw caller.IsAnonymous
                    ? UnauthorizedException.NoCredentials()
                    : new ForbiddenException($"This route needs {guard}.");
            }

            context.Succeed(this);
        }
        catch (RelateException refusal)
        {
            // The framework drops a failure's reasons when it has authenticated no user of its own.
            http.Features.Set(new GuardRefusal(refusal));
            context.Fail(new AuthorizationFailureReason(this, refusal.Message));
        }
    }
}

internal sealed record GuardRefusal(RelateException Error);
