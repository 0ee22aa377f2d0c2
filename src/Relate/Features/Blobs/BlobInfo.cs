namespace Relate;

/// <summary>A stored file.</summary>
/// <param name="Hash">The SHA-256 of its bytes in hexadecimal, which is what a <c>blob</c> attribute holds.</param>
/// <param name="Size">Its length in bytes.</param>
/// <param name="ContentType">The media type that it was uploaded with.</param>
public sealed record BlobInfo(string Hash, long Size, string ContentType);

/// <summary>A stored file that is open for reading.</summary>
/// <param name="Info">What is known of it.</param>
/// <param name="Content">Its bytes, which can be read from any position.</param>
public sealed record BlobDownload(BlobInfo Info, Stream Content) : IAsyncDisposable
{
    /// <summary>Closes <see cref="Content"/>.</summary>
    public ValueTask DisposeAsync() => Content.DisposeAsync();
}

/// <summary>There is no such blob.</summary>
public sealed class BlobNotFoundException : NotFoundException
{
    internal BlobNotFoundException(string hash)
        : base("BLOB_NOT_FOUND", "blob", hash)
    {
    }
}
