using System.IO.Compression;
using Relate.Model;
using Relate.Storage;

namespace Relate.Activities;

/// <summary>An archive's blob: gzipped NDJSON, a line for each activity as the table held it, latest first.</summary>
internal static class ArchiveFile
{
    private const byte NewLine = (byte)'\n';

    public static async Task WriteAsync(
        IBlobStore blobs, string name, IEnumerable<StoredRecord> activities, CancellationToken cancellationToken)
    {
        using var content = new MemoryStream();
        using (var gzip = new GZipStream(content, CompressionLevel.Optimal, leaveOpen: true))
        {
            foreach (var activity in activities)
            {
                gzip.Write(activity.Json);
                gzip.WriteByte(NewLine);
            }
        }

        content.Position = 0;
        await blobs.WriteAsync(name, content, cancellationToken).ConfigureAwait(false);
    }

    /// <exception cref="StoreFormatException">The blob is missing, or has not all the lines that it should.</exception>
    public static async ValueTask<List<StoredRecord>> ReadAsync(
        IBlobStore blobs, string workspace, Archive archive, CancellationToken cancellationToken)
    {
        var name = Archive.BlobOf(workspace, archive.Record.Id);
        using var text = new MemoryStream();
        try
        {
            using var content = await blobs.OpenReadAsync(name, cancellationToken).ConfigureAwait(false) ?? throw Damaged(name);
            using var gzip = new GZipStream(content, CompressionMode.Decompress);
            await gzip.CopyToAsync(text, cancellationToken).ConfigureAwait(false);
        }
        catch (InvalidDataException)
        {
            throw Damaged(name);
        }

        var activities = WholeLines(text.GetBuffer().AsSpan(0, (int)text.Length));
        return activities.Count == archive.Lines ? activities : throw Damaged(name);
    }

    private static List<StoredRecord> WholeLines(ReadOnlySpan<byte> text)
    {
        var activities = new List<StoredRecord>();
        for (int end; (end = text.IndexOf(NewLine)) >= 0; text = text[(end + 1)..])
        {
            activities.Add(new StoredRecord(text[..end].ToArray()));
        }

        return activities;
    }

    private static StoreFormatException Damaged(string name) =>
        new($"The activity archive {name} is missing or damaged. Put the blob back from a backup.");
}
