using System.Text.Json;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Logging;
using Microsoft.Net.Http.Headers;

namespace Relate.Http;

/// <summary>Gives every failure the API's one error shape, and keeps the server's internals out of it.</summary>
internal sealed partial class ErrorReplies(RequestDelegate next, ILogger<ErrorReplies> logger)
{
    private const string RetryAfterSeconds = "2";

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (HasLeft(context, error))
        {
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            await ReplyAsync(context, error);
        }
    }

    public Task ReplyAsync(HttpContext context, Exception error)
    {
        ServerLimits.AllowAnyBody(context);
        var (status, code, message) = Describe(error);
        if (status >= StatusCodes.Status500InternalServerError)
        {
            LogFailure(error, context.TraceIdentifier, status);
        }

        if (status == StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.TryAdd(HeaderNames.RetryAfter, RetryAfterSeconds);
        }
        else if (status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.TryAdd(HeaderNames.WWWAuthenticate, "Bearer");
        }

        if (context.RouteInfo()?.ErrorReply is { } ownForm)
        {
            return ownForm(error, status, message).SendAsAskedAsync(context);
        }

        var reply = Reply.Object(
            writer =>
            {
                writer.WriteStartObject("error");
                writer.WriteString("code", code);
                writer.WriteString("message", message);
                WriteDetails(writer, error);
                writer.WriteString("requestId", context.TraceIdentifier);
                writer.WriteEndObject();
            },
            status);
        return reply.SendAsAskedAsync(context);
    }

    private static bool HasLeft(HttpContext context, Exception error) =>
        error is ConnectionResetException
            || (error is OperationCanceledException && context.RequestAborted.IsCancellationRequested);

    private static int StatusOf(RelateException error) => error switch
    {
        NotFoundException => StatusCodes.Status404NotFound,
        UnauthorizedException => StatusCodes.Status401Unauthorized,
        AccessConflictException => StatusCodes.Status409Conflict,
        ForbiddenException => StatusCodes.Status403Forbidden,
        DuplicateRecordException or RefConstraintException => StatusCodes.Status409Conflict,
        SyncExpiredException => StatusCodes.Status410Gone,
        RevisionConflictException => StatusCodes.Status412PreconditionFailed,
        IdempotencyKeyReusedException => StatusCodes.Status422UnprocessableEntity,
        LimitExceededException { Limit: nameof(RelateLimits.MaxUrlBytes) } => StatusCodes.Status414UriTooLong,
        LimitExceededException { Limit: var limit } when limit.EndsWith("Bytes", StringComparison.Ordinal) =>
            StatusCodes.Status413PayloadTooLarge,
        StoreUnavailableException or SchemaOutdatedException or StoreFormatException => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status400BadRequest,
    };

    public static (int Status, string Code, string Message) Describe(Exception error) => error switch
    {
        // The exception's message names stored records, which this caller may not be allowed to see.
        InvalidSchemaException => (
            StatusCodes.Status503ServiceUnavailable,
            "INVALID_SCHEMA",
            "The server's schema does not fit the data of this workspace. Its log has the reason."),
        RelateException known => (StatusOf(known), known.Code, known.Message),
        IOException when StoreUnavailableException.IsDiskFull(error) =>
            Describe(StoreUnavailableException.DiskFull("the server's temporary files")),
        HttpRefusalException refusal => (refusal.Status, refusal.Code, refusal.Message),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large =>
            (large.StatusCode, "LIMIT_EXCEEDED", large.Message),
        BadHttpRequestException bad => (bad.StatusCode, "VALIDATION_ERROR", bad.Message),
        _ => (
            StatusCodes.Status500InternalServerError,
            "INTERNAL_ERROR",
            "The server failed. Its log has the cause under this request's id."),
    };

    private static void WriteDetails(Utf8JsonWriter writer, Exception error)
    {
        writer.WriteOptional("field", (error as RelateException)?.Field);
        if (error is RelateException { Index: { } index })
        {
            writer.WriteNumber("index", index);
        }

        if (error is RevisionConflictException conflict)
        {
            writer.WritePropertyName("current");
            conflict.Current.WriteTo(writer);
        }

        var issues = (error as RecordValidationException)?.Issues ?? (error.InnerException as InvalidSchemaException)?.Faults;
        if (issues is { Count: > 0 })
        {
            writer.WriteObjects("issues", issues, issue =>
            {
                writer.WriteString("path", issue.Path);
                writer.WriteString("message", issue.Message);
            });
        }
    }

    [LoggerMessage(LogLevel.Error, "Request {RequestId} failed with status {Status}.")]
    private partial void LogFailure(Exception error, string requestId, int status);
}
