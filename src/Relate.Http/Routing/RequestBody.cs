using System.Buffers;
using System.IO.Pipelines;
using Relate.Blobs;

namespace Relate.Http;

internal static class RequestBody
{
    /// <summary>
    /// A longer body is kept on disk until all of it has arrived and there is memory to parse it. So a request holds no memory
    /// while its client sends slowly, or while it waits its turn.
    /// </summary>
    private const int SmallBytes = 32 * 1024;

    /// <summary>Reads the whole body, and stops as soon as it is known to be too long.</summary>
    public static async ValueTask<byte[]> ReadAsync(
        HttpRequest request, int maxBytes, RequestMemory? memory, CancellationToken cancellationToken)
    {
        CheckSize(request.ContentLength ?? 0, maxBytes);
        if (request.ContentLength is not <= SmallBytes)
        {
            ServerLimits.AllowAnyBody(request.HttpContext);
        }

        var reader = request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(cancellationToken);
            if (read.Buffer.Length > SmallBytes)
            {
                return await ReadLargeAsync(reader, read, maxBytes, memory, cancellationToken);
            }

            if (read.IsCompleted || read.Buffer.Length > maxBytes)
            {
                var bytes = read.Buffer.ToArray();
                reader.AdvanceTo(read.Buffer.End);
                CheckSize(bytes.Length, maxBytes);
                await (memory?.AdmitBodyAsync(BodyWeight.Of(bytes), cancellationToken) ?? ValueTask.CompletedTask);
                return bytes;
            }

            reader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        }
    }

    private static async Task<byte[]> ReadLargeAsync(
        PipeReader reader, ReadResult read, int maxBytes, RequestMemory? memory, CancellationToken cancellationToken)
    {
        await using var file = Spool.CreateFile(SmallBytes);
        var weight = 0L;
        for (; ; read = await reader.ReadAsync(cancellationToken))
        {
            try
            {
                CheckSize(file.Position + read.Buffer.Length, maxBytes);
                foreach (var segment in read.Buffer)
                {
                    weight += BodyWeight.Of(segment.Span);
                    await file.WriteAsync(segment, cancellationToken);
                }
            }
            finally
            {
                reader.AdvanceTo(read.Buffer.End);
            }

            if (read.IsCompleted)
            {
                break;
            }
        }

        await (memory?.AdmitBodyAsync(weight, cancellationToken) ?? ValueTask.CompletedTask);
        var bytes = new byte[file.Position];
        file.Position = 0;
        await file.ReadExactlyAsync(bytes, cancellationToken);
        return bytes;
    }

    public static void CheckSize(long bytes, int maxBytes)
    {
        if (bytes > maxBytes)
        {
            throw new LimitExceededException(nameof(RelateLimits.MaxRequestBytes), $"The request body is over {maxBytes} bytes");
        }
    }
}
