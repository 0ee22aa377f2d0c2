using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Idempotency;

namespace Relate.Http;

/// <summary>
/// Runs one of the application's own routes at most once for an <c>Idempotency-Key</c>. Such a route may make many transactions
/// or send an email, so its reply cannot share a commit with its work. The key is marked as running first, and the reply
/// replaces that mark afterwards.
/// </summary>
internal sealed partial class OwnRouteOnce(
    RequestDelegate next, RelateEngine engine, IOptions<HttpApiOptions> options, ILogger<ErrorReplies> logger)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    // The marks that are stored under a key in place of a reply.
    private static readonly byte[] Running = "running"u8.ToArray();
    private static readonly byte[] Unknown = "unknown"u8.ToArray();
    private static readonly byte[] TooLong = "too long"u8.ToArray();

    private readonly HttpApiOptions settings = options.Value;

    public Task InvokeAsync(HttpContext context) =>
        context.Request.Method is "GET" or "HEAD" or "OPTIONS" || !context.Request.Headers.ContainsKey(IdempotentRequest.Header)
            ? next(context)
            : ServeAsync(context);

    private async Task ServeAsync(HttpContext context)
    {
        var started = engine.Time.GetTimestamp();
        var (session, key) = await IdentifyAsync(context);
        KeptReply? kept;
        while ((kept = await session.WriteAsync(work => TakeAsync(work, key), context.RequestAborted)) is not null
            && kept.Text.SequenceEqual(Running)
            && engine.Time.GetUtcNow() < kept.KeptAt + settings.RequestTimeout)
        {
            await Task.Delay(PollInterval, engine.Time, context.RequestAborted);
        }

        await (kept is null ? RunAsync(context, session, key, started) : ReplayAsync(context, kept, key));
    }

    /// <returns>A trusted session, so that the reply is stored even if the route ends its caller's access.</returns>
    private async Task<(Session Session, ReplyKey Key)> IdentifyAsync(HttpContext context)
    {
        var http = context.Request;
        http.EnableBuffering();
        var request = IdempotentRequest.Of(http, await SHA256.HashDataAsync(http.Body, context.RequestAborted))!;
        http.Body.Position = 0;

        var caller = await FindCallerAsync(context);
        var session = caller?.Session.AsTrusted() ?? engine.Open(Caller.Trusted);
        if (caller is { IsAnonymous: false } && !settings.Open)
        {
            return (session, ReplyKey.Of(caller.Access, engine.Schema, request.Key, request.Hash));
        }

        // The route may know a caller whom Relate does not, so such callers are told apart by the credentials that they send.
        var owner = $"{http.Headers[SessionOpener.WorkspaceHeader]}\n{http.Headers.Authorization}\n{http.Headers.Cookie}";
        return (session, new ReplyKey(owner, request.Key, request.Hash, Stamp: null));
    }

    private static async Task<CallerInfo?> FindCallerAsync(HttpContext context)
    {
        try
        {
            return await context.GetCallerAsync();
        }
        catch (RelateException error) when (ErrorReplies.Describe(error).Status < StatusCodes.Status500InternalServerError)
        {
            // The route's policy has already let this request through, so the route accepts callers whom Relate does not.
            return null;
        }
    }

    /// <summary>Marks the key as running if it is free. A key whose request was refused is free for a corrected one.</summary>
    /// <returns>What the key holds, or null if this request has taken it.</returns>
    private static async ValueTask<KeptReply?> TakeAsync(UnitOfWork work, ReplyKey key)
    {
        if (await IdempotentReplies.FindAsync(work, key) is { } kept
            && (kept.IsForThisRequest || RecordedReply.Open(kept.Text, key.Key)?.Status is not (>= 400 and < 500)))
        {
            return kept;
        }

        await IdempotentReplies.KeepAsync(work.SystemRecords, key, Running);
        return null;
    }

    private static Task ReplayAsync(HttpContext context, KeptReply kept, ReplyKey key)
    {
        kept.RequireSameRequest();
        return RecordedReply.Open(kept.Text, key.Key) switch
        {
            { } reply when kept.MayBeShown => reply.ReplayAsync(context),
            { Status: >= StatusCodes.Status400BadRequest } reply => (reply with { Headers = [], Body = [] }).ReplayAsync(context),
            null when !kept.Text.SequenceEqual(TooLong) => throw new HttpRefusalException(
                StatusCodes.Status409Conflict,
                "OUTCOME_UNKNOWN",
                "The first request with this Idempotency-Key began but gave no reply, so it may have done some or all of its "
                + "work. It is not run again. Check what it did, and use a new key if it must be repeated."),
            _ => IdempotentRequest.Withheld.SendAsync(context),
        };
    }

    private async Task RunAsync(HttpContext context, Session session, ReplyKey key, long started)
    {
        // A client that lost its connection will ask again, so the route is cancelled only when the request's time is up.
        var aborted = context.RequestAborted;
        using var timeUp = new CancellationTokenSource(Timeout.InfiniteTimeSpan, engine.Time);
        await using var onAbort = aborted.Register(() =>
        {
            var left = settings.RequestTimeout - engine.Time.GetElapsedTime(started);
            timeUp.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        });
        var outcome = Unknown;
        try
        {
            context.RequestAborted = timeUp.Token;
            var reply = await ReplyRecorder.RecordAsync(context, RunRouteAsync);
            outcome = context.Response.StatusCode switch
            {
                // These statuses mean that nothing was done, so the key is freed for the client's retry.
                StatusCodes.Status401Unauthorized or StatusCodes.Status408RequestTimeout
                    or StatusCodes.Status429TooManyRequests => null,

                // A body that was cancelled while it was written may be cut short with no error.
                _ when timeUp.IsCancellationRequested && context.Response.HasStarted => Unknown,
                var status => reply?.Seal(key.Key) ?? (status < StatusCodes.Status400BadRequest ? TooLong : Unknown),
            };
        }
        finally
        {
            context.RequestAborted = aborted;
            await StoreAsync(session, key, outcome, context.TraceIdentifier);
        }
    }

    /// <summary>Turns a thrown refusal into its reply here, where it is recorded.</summary>
    private async Task RunRouteAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (
            !context.Response.HasStarted && ErrorReplies.Describe(error).Status < StatusCodes.Status500InternalServerError)
        {
            await new ErrorReplies(next, logger).ReplyAsync(context, error);
        }
    }

    /// <summary>Stores the outcome, or frees the key if there is none.</summary>
    private async Task StoreAsync(Session session, ReplyKey key, byte[]? outcome, string requestId)
    {
        try
        {
            await session.WriteAsync(
                work => outcome is null
                    ? IdempotentReplies.ForgetAsync(work.SystemRecords, key)
                    : IdempotentReplies.KeepAsync(work.SystemRecords, key, outcome),
                CancellationToken.None);
        }
        catch (Exception error)
        {
            // The route has done its work, so its reply must stand.
            LogNotStored(error, requestId);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The reply to request {RequestId} could not be stored. A repeat will get OUTCOME_UNKNOWN.")]
    private partial void LogNotStored(Exception error, string requestId);
}
