using System.Buffers;
using System.IO.Pipelines;
using Relate.Blobs;
using Relate.Storage;

namespace Relate.Http;

internal static class RequestBody
{
    /// <summary>A longer body waits on disk until all of it has come, so a slow sender holds none of the budget.</summary>
    private const int SmallBytes = 256 * 1024;

    /// <summary>Reads the whole body, and stops as soon as it is known to be too long.</summary>
    public static async ValueTask<byte[]> ReadAsync(
        HttpRequest request, int maxBytes, IMemoryShare? memory, CancellationToken cancellationToken)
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
                return bytes;
            }

            reader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        }
    }

    private static async Task<byte[]> ReadLargeAsync(
        PipeReader reader, ReadResult read, int maxBytes, IMemoryShare? memory, CancellationToken cancellationToken)
    {
        await using var file = Spool.CreateFile();
        for (; ; read = await reader.ReadAsync(cancellationToken))
        {
            try
            {
                CheckSize(file.Position + read.Buffer.Length, maxBytes);
                foreach (var segment in read.Buffer)
                {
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

        if (memory is not null)
        {
            await memory.AdmitInputAsync(file.Position, cancellationToken);
        }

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
