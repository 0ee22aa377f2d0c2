using System.Buffers;

namespace Relate.Http;

internal static class RequestBody
{
    /// <summary>Reads the whole body, and stops as soon as it is known to be too long.</summary>
    public static async ValueTask<byte[]> ReadAsync(HttpRequest request, int maxBytes, CancellationToken cancellationToken)
    {
        if (request.ContentLength > maxBytes)
        {
            throw TooLong(maxBytes);
        }

        var reader = request.BodyReader;
        while (true)
        {
            var read = await reader.ReadAsync(cancellationToken);
            var buffer = read.Buffer;
            var isTooLong = buffer.Length > maxBytes;
            if (read.IsCompleted || isTooLong)
            {
                var bytes = isTooLong ? null : buffer.ToArray();
                reader.AdvanceTo(buffer.End);
                return bytes ?? throw TooLong(maxBytes);
            }

            reader.AdvanceTo(buffer.Start, buffer.End);
        }
    }

    private static LimitExceededException TooLong(int maxBytes) =>
        new(nameof(RelateLimits.MaxRequestBytes), $"The request body is over {maxBytes} bytes");
}
