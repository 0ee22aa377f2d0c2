namespace Relate.Storage;

/// <summary>
/// Named byte streams, for what is too large for a row. Names follow <see cref="BlobName"/> and are case-sensitive.
/// Every method throws <see cref="StoreUnavailableException"/> when the store stays down or busy.
/// </summary>
internal interface IBlobStore
{
    /// <summary>
    /// Stores the rest of <paramref name="content"/> durably, in place of any blob of that name. Readers never see part
    /// of it, and if reading the content fails, that exception is thrown and the old blob stays.
    /// </summary>
    Task WriteAsync(string name, Stream content, CancellationToken cancellationToken);

    /// <summary>Opens a seekable stream, or null if there is no such blob. It may fail if the blob changes meanwhile.</summary>
    Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken);

    /// <summary>Describes a blob without reading it, or null if there is none.</summary>
    Task<BlobEntry?> FindAsync(string name, CancellationToken cancellationToken);

    /// <summary>Removes a blob. A missing one is no fault.</summary>
    Task DeleteAsync(string name, CancellationToken cancellationToken);

    /// <summary>The blobs whose names start with <paramref name="prefix"/>, in no promised order.</summary>
    IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken);
}

/// <summary>A stored blob, with its size in bytes. The time is by the store's clock, to the second or better.</summary>
internal sealed record BlobEntry(string Name, long Length, DateTimeOffset LastModified);
