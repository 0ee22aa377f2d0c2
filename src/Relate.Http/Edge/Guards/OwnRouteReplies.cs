using Microsoft.AspNetCore.WebUtilities;

namespace Relate.Http;

/// <summary>Gives the application's own routes the API's JSON dates, <c>Server-Timing</c> and error shape.</summary>
internal sealed class OwnRouteReplies(RequestDelegate next, IServiceProvider application)
{
    private readonly OwnRouteServices services = OwnRouteServices.For(application);

    public async Task InvokeAsync(HttpContext context)
    {
        var (response, outer) = (context.Response, context.RequestServices);
        response.OnStarting(() =>
        {
            ServerTiming.Report(response, context.Features.Get<CallerInfo>()?.Session);
            return Task.CompletedTask;
        });
        context.RequestServices = services.Around(outer);
        try
        {
            await next(context);
        }
        finally
        {
            context.RequestServices = outer;
        }

        // A failure with no body, such as Results.NotFound(), gets one. A body that the route wrote is left as it is.
        if (response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and var status, ContentType: null })
        {
            throw new HttpRefusalException(
                status, CodeOf(status), $"The route answered {$"{status} {ReasonPhrases.GetReasonPhrase(status)}".TrimEnd()}.");
        }
    }

    /// <summary>The code that the API gives the status, or else its name: 404 is <c>NOT_FOUND</c>.</summary>
    private static string CodeOf(int status) => status switch
    {
        StatusCodes.Status400BadRequest => "VALIDATION_ERROR",
        StatusCodes.Status413PayloadTooLarge => "LIMIT_EXCEEDED",
        StatusCodes.Status500InternalServerError => "INTERNAL_ERROR",
        _ when ReasonPhrases.GetReasonPhrase(status) is { Length: > 0 } name => name.ToUpperInvariant().Replace(' ', '_'),
        _ => $"HTTP_{status}",
    };
}
