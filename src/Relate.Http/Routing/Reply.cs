using System.Text;
using System.Text.Json;

namespace Relate.Http;

/// <summary>An answer that has been worked out but not sent, since the transaction behind it may yet run again.</summary>
internal abstract record Reply
{
    public const string JsonContentType = "application/json; charset=utf-8";

    /// <summary>A long body is written in parts of this size, since the connection copies all that it is given.</summary>
    public const int FlushBytes = 64 * 1024;

    public static JsonReply NoContent { get; } = new(StatusCodes.Status204NoContent, []);

    public static JsonReply Ok { get; } = Object(writer => writer.WriteBoolean("ok", true));

    public static JsonReply Json(byte[] json, int status = StatusCodes.Status200OK) => new(status, json);

    public static JsonReply Json(Action<Utf8JsonWriter> write, int status = StatusCodes.Status200OK) =>
        new(status, JsonText.Write(write));

    public static JsonReply Object(Action<Utf8JsonWriter> writeProperties, int status = StatusCodes.Status200OK) => Json(
        writer =>
        {
            writer.WriteStartObject();
            writeProperties(writer);
            writer.WriteEndObject();
        },
        status);

    public static JsonReply Count(long count) => Object(writer => writer.WriteNumber("count", count));

    /// <summary>A reply that writes its own status, headers and body.</summary>
    public static Reply Streamed(Func<HttpContext, Task> send) => new StreamedReply(send);

    public abstract Task SendAsync(HttpContext context);

    private sealed record StreamedReply(Func<HttpContext, Task> Send) : Reply
    {
        public override Task SendAsync(HttpContext context) => Send(context);
    }
}

/// <summary>A reply that is whole in memory, and so can be stored for a replay.</summary>
/// <param name="Status">The status code.</param>
/// <param name="Body">JSON, or nothing.</param>
internal sealed record JsonReply(int Status, byte[] Body) : Reply
{
    public string? ETag { get; init; }

    public string? Location { get; init; }

    public string ContentType { get; init; } = JsonContentType;

    /// <summary>True if this is what an earlier request with the same idempotency key was told.</summary>
    public bool IsReplay { get; init; }

    /// <summary>True for a replay that leaves out the first reply's body.</summary>
    public bool IsWithheld { get; init; }

    public static JsonReply FromStored(byte[] stored)
    {
        var end = stored.AsSpan().IndexOf((byte)'\n');
        var head = Encoding.UTF8.GetString(stored, 0, end).Split(' ');
        return new JsonReply(int.Parse(head[0], System.Globalization.CultureInfo.InvariantCulture), stored[(end + 1)..])
        {
            ETag = head[1].Length > 0 ? head[1] : null,
            Location = head[2].Length > 0 ? head[2] : null,
        };
    }

    /// <summary>A line with the status, the ETag and the location, then the body.</summary>
    public byte[] ToStored() => [.. Encoding.UTF8.GetBytes($"{Status} {ETag} {Location}\n"), .. Body];

    public override Task SendAsync(HttpContext context)
    {
        var response = context.Response;
        response.StatusCode = Status;
        response.Headers.ETag = ETag;
        response.Headers.Location = Location;
        if (IsReplay)
        {
            response.Headers[IdempotentRequest.ReplayedHeader] = "true";
        }

        if (IsWithheld)
        {
            response.Headers[IdempotentRequest.WithheldHeader] = "withheld";
        }

        if (Body.Length == 0)
        {
            return Task.CompletedTask;
        }

        response.ContentType = ContentType;
        response.ContentLength = Body.Length;
        return Body.Length > FlushBytes ? SendInPartsAsync(context) : response.BodyWriter.WriteAsync(Body).AsTask();
    }

    private async Task SendInPartsAsync(HttpContext context)
    {
        for (var start = 0; start < Body.Length; start += FlushBytes)
        {
            var part = Body.AsMemory(start, Math.Min(FlushBytes, Body.Length - start));
            await context.Response.BodyWriter.WriteAsync(part, context.RequestAborted);
        }
    }
}
