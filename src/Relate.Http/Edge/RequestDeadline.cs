using Microsoft.Extensions.Options;

namespace Relate.Http;

/// <summary>
/// Gives up on a request whose reply has not started in time. Unlike the framework's time-out, it lets a stream that has
/// started run on, and answers in the API's own error shape.
/// </summary>
internal sealed class RequestDeadline(RequestDelegate next, IOptions<HttpApiOptions> options, TimeProvider time)
{
    private readonly HttpApiOptions settings = options.Value;

    public async Task InvokeAsync(HttpContext context)
    {
        var isUpload = context.RouteInfo()?.Body is Shape.Media { Content: null };
        var allowed = isUpload ? settings.UploadTimeout : settings.RequestTimeout;
        var disconnected = context.RequestAborted;
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(disconnected);
        try
        {
            // DisposeAsync waits for a running callback, so Expire never touches a request that has finished.
            await using var timer = time.CreateTimer(Expire, (context, abandoned), allowed, Timeout.InfiniteTimeSpan);
            context.RequestAborted = abandoned.Token;
            await next(context);
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested && !disconnected.IsCancellationRequested)
        {
            var setting = isUpload ? nameof(HttpApiOptions.UploadTimeout) : nameof(HttpApiOptions.RequestTimeout);
            throw new HttpRefusalException(
                StatusCodes.Status503ServiceUnavailable,
                "TIMEOUT",
                $"The request took more than {allowed.TotalSeconds} seconds (the setting {HttpApiOptions.Section}:{setting}). "
                + "A write may have been made, so repeat it with the same Idempotency-Key.");
        }
        finally
        {
            context.RequestAborted = disconnected;
        }
    }

    private static void Expire(object? state)
    {
        if (state is (HttpContext { Response.HasStarted: false }, CancellationTokenSource abandoned))
        {
            _ = abandoned.CancelAsync();
        }
    }
}
