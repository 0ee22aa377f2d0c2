using System.Net.Http.Headers;
using Relate.Engine;
using Relate.Model;

namespace Relate.Blobs;

/// <summary>Stores each file once in a workspace, under its SHA-256, and hands it to those who may read it.</summary>
internal static class BlobLibrary
{
    public const string UnknownType = "application/octet-stream";

    private const int LongestType = 255;

    public static async Task<BlobInfo> UploadAsync(
        Session session, Stream content, string? contentType, CancellationToken cancellationToken)
    {
        contentType = Checked(contentType);
        await session.RequireAsync(BlobAccess.RequireUploader, cancellationToken).ConfigureAwait(false);

        var spool = await Spool.ReadAsync(content, cancellationToken).ConfigureAwait(false);
        await using (spool.ConfigureAwait(false))
        {
            var info = new BlobInfo(spool.Hash, spool.Content.Length, contentType);
            var known = await session.WriteAsync(work => RecordAsync(work, info, file: null), cancellationToken)
                .ConfigureAwait(false);
            if (known is null)
            {
                var (folder, file) = (StoredBlob.Folder(session.WorkspaceName), StoredBlob.NewFile(info.Hash));
                await session.Engine.Blobs.WriteAsync(folder + file, spool.Content, cancellationToken).ConfigureAwait(false);
                known = await session.WriteAsync(work => RecordAsync(work, info, file), cancellationToken).ConfigureAwait(false);
                if (known != file)
                {
                    // Another upload of the same bytes was recorded first.
                    await session.Engine.Blobs.DeleteAsync(folder + file, cancellationToken).ConfigureAwait(false);
                }
            }

            return info;
        }
    }

    /// <exception cref="BlobNotFoundException">There is no such blob, or the caller may not read it.</exception>
    public static async Task<BlobDownload> OpenAsync(Session session, string hash, CancellationToken cancellationToken)
    {
        var (info, file) = await session.ReadAsync(work => BlobAccess.FindAsync(work, hash), cancellationToken)
            .ConfigureAwait(false)
            ?? throw new BlobNotFoundException(hash);
        var name = StoredBlob.Folder(session.WorkspaceName) + file;
        var content = await session.Engine.Blobs.OpenReadAsync(name, cancellationToken).ConfigureAwait(false);
        return new BlobDownload(info, content ?? throw new BlobNotFoundException(hash));
    }

    private static string Checked(string? contentType) =>
        string.IsNullOrWhiteSpace(contentType) ? UnknownType
        : contentType.Length <= LongestType && contentType.All(character => character is >= ' ' and <= '~')
            && MediaTypeHeaderValue.TryParse(contentType, out _) ? contentType
        : throw new RecordValidationException("contentType", $"{Quote.Text(contentType)} is not a media type such as image/png.");

    /// <summary>Notes the upload, if the blob is known or <paramref name="file"/> holds its bytes.</summary>
    /// <returns>The file that holds the bytes, or null if they must be stored first.</returns>
    private static async ValueTask<string?> RecordAsync(UnitOfWork work, BlobInfo info, string? file)
    {
        BlobAccess.RequireUploader(work);
        var known = await work.SystemRecords.FindAsync(StoredBlob.Schema, info.Hash).ConfigureAwait(false);
        if (known is null && file is null)
        {
            return null;
        }

        var blob = known is not null
            ? new RecordDraft(StoredBlob.Schema, known)
            : work.SystemRecords.New(StoredBlob.Schema, info.Hash)
                .With(StoredBlob.SizeField, info.Size)
                .With(StoredBlob.ContentTypeField, info.ContentType)
                .With(StoredBlob.FileField, file);
        var stored = await work.SystemRecords.PutAsync(blob.With(StoredBlob.UnusedSinceField, work.Now)).ConfigureAwait(false);

        var id = Upload.IdOf(info.Hash, work.Access.Policy.CallerId);
        var upload = await work.SystemRecords.FindOrNewAsync(Upload.Schema, id).ConfigureAwait(false);
        upload.With(Upload.BlobField, info.Hash).With(Upload.ContentTypeField, info.ContentType);
        await work.SystemRecords.PutAsync(upload).ConfigureAwait(false);
        return new StoredBlob(stored).File;
    }
}
