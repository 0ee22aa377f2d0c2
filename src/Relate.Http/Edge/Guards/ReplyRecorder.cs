using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Relate.Http;

/// <summary>Passes a route's reply on as it is written, so that it can stream, and keeps a copy of a short one.</summary>
internal sealed class ReplyRecorder(HttpResponse response) : Stream
{
    /// <summary>Once sealed, a reply of this size still fits in one storage batch.</summary>
    public const int MaxBytes = 128 * 1024;

    private readonly Stream connection = response.Body;
    private readonly Dictionary<string, StringValues> edgeHeaders = new(response.Headers, StringComparer.OrdinalIgnoreCase);
    private Dictionary<string, string?[]>? routeHeaders;
    private List<byte>? copy = [];

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <returns>Null if the body was over <see cref="MaxBytes"/>.</returns>
    public static async Task<RecordedReply?> RecordAsync(HttpContext context, RequestDelegate route)
    {
        var outer = context.Features.GetRequiredFeature<IHttpResponseBodyFeature>();
        await using var recorder = new ReplyRecorder(context.Response);
        var body = new StreamResponseBodyFeature(recorder, outer);
        context.Features.Set<IHttpResponseBodyFeature>(body);
        try
        {
            await route(context);

            // body.CompleteAsync would start the response. This does not, so an error with no body can still be given one.
            await body.Writer.CompleteAsync();
            return recorder.ToReply();
        }
        finally
        {
            context.Features.Set(outer);
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Note(buffer.AsSpan(offset, count));
        connection.Write(buffer, offset, count);
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Note(buffer.Span);
        return connection.WriteAsync(buffer, cancellationToken);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush()
    {
        Note([]);
        connection.Flush();
    }

    public override Task FlushAsync(CancellationToken cancellationToken)
    {
        Note([]);
        return connection.FlushAsync(cancellationToken);
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private RecordedReply? ToReply() =>
        copy is null ? null : new RecordedReply(response.StatusCode, routeHeaders ?? RouteHeaders(), [.. copy]);

    private void Note(ReadOnlySpan<byte> bytes)
    {
        // The headers are taken before the first write, which adds those of compression and of the server.
        routeHeaders ??= RouteHeaders();
        copy = copy?.Count + bytes.Length > MaxBytes ? null : copy;
        copy?.AddRange(bytes);
    }

    private Dictionary<string, string?[]> RouteHeaders() => response.Headers
        .Where(header => edgeHeaders.GetValueOrDefault(header.Key) != header.Value)
        .ToDictionary(header => header.Key, header => header.Value.ToArray());
}
