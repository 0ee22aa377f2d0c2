using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.Extensions.Logging;

namespace Relate.Http;

/// <summary>Answers a guard's refusal in the API's error shape, and leaves those of other policies to the framework.</summary>
internal sealed class GuardReplies(ILogger<ErrorReplies> logger) : IAuthorizationMiddlewareResultHandler
{
    private readonly AuthorizationMiddlewareResultHandler framework = new();

    public Task HandleAsync(
        RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult) =>
        !authorizeResult.Succeeded && context.Features.Get<GuardRefusal>() is { } refusal
            ? new ErrorReplies(next, logger).ReplyAsync(context, refusal.Error)
            : framework.HandleAsync(next, context, policy, authorizeResult);
}
