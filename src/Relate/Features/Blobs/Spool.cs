using System.Security.Cryptography;

namespace Relate.Blobs;

/// <summary>An input of any size that can be read more than once, and its hash. It waits on disk rather than in memory.</summary>
internal sealed class Spool : IAsyncDisposable
{
    private const int BufferBytes = 64 * 1024;

    private readonly FileStream? copy;

    private Spool(Stream content, FileStream? copy, string hash)
    {
        Content = content;
        Hash = hash;
        this.copy = copy;
    }

    /// <summary>Seekable, with the input starting at position 0.</summary>
    public Stream Content { get; }

    /// <summary>The SHA-256 in hexadecimal.</summary>
    public string Hash { get; }

    /// <summary>A file that no other process can open, and that goes when this one closes it or dies.</summary>
    public static FileStream CreateFile(int bufferBytes = BufferBytes)
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferBytes, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    /// <summary>Reads the rest of <paramref name="input"/>, and copies it unless it is a whole file or buffer.</summary>
    public static Task<Spool> ReadAsync(Stream input, CancellationToken cancellationToken) =>
        ReadAsync(input, long.MaxValue, cancellationToken);

    /// <exception cref="LimitExceededException">The input is longer than <paramref name="maxBytes"/>.</exception>
    public static async Task<Spool> ReadAsync(Stream input, long maxBytes, CancellationToken cancellationToken)
    {
        var copy = input is FileStream or MemoryStream && input is { CanSeek: true, Position: 0 } ? null : CreateFile();
        try
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var buffer = new byte[BufferBytes];
            for (long length = 0; await input.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) is > 0 and var read;)
            {
                CheckSize(length += read, maxBytes);
                hash.AppendData(buffer, 0, read);
                await (copy ?? Stream.Null).WriteAsync(buffer.AsMemory(0, read), cancellationToken).ConfigureAwait(false);
            }

            var content = copy ?? input;
            content.Position = 0;
            return new Spool(content, copy, Convert.ToHexStringLower(hash.GetHashAndReset()));
        }
        catch when (copy is not null)
        {
            await copy.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public static void CheckSize(long bytes, long maxBytes)
    {
        if (bytes > maxBytes)
        {
            throw new LimitExceededException(nameof(RelateLimits.MaxUploadBytes), $"The file is over {maxBytes} bytes");
        }
    }

    public ValueTask DisposeAsync() => copy?.DisposeAsync() ?? ValueTask.CompletedTask;
}
