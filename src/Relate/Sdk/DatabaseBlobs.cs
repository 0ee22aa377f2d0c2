using Relate.Blobs;

namespace Relate;

/// <summary>Stores and reads the files that <c>blob</c> attributes refer to.</summary>
public static class DatabaseBlobs
{
    /// <summary>Stores the rest of a stream, of any size. It is deleted after a day unless a record refers to its hash.</summary>
    public static Task<BlobInfo> UploadBlobAsync(
        this RelateDatabase database, Stream content, string? contentType = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(database);
        ArgumentNullException.ThrowIfNull(content);
        RelateTransaction.RefuseWriteBeside(database.Session);
        return BlobLibrary.UploadAsync(database.Session, content, contentType, cancellationToken);
    }

    /// <summary>Opens a stored file. Dispose the result to close it.</summary>
    /// <exception cref="BlobNotFoundException">There is none, or the database acts for a caller who may not read it.</exception>
    public static Task<BlobDownload> OpenBlobAsync(
        this RelateDatabase database, string hash, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(database);
        ArgumentNullException.ThrowIfNull(hash);
        return BlobLibrary.OpenAsync(database.Session, hash, cancellationToken);
    }
}
