using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Relate.Engine;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>
/// Copies a workspace while others write to it. The rows are copied as they are found, and then the commits made
/// meanwhile are added from the log, which brings every row to the state of the last one.
/// </summary>
/// <remarks>
/// A blob is stored before the commit that refers to it, and deleted only after the commit that drops the reference. So copying
/// the blobs both before and after the rows finds every blob that the rows refer to.
/// </remarks>
internal sealed class BackupWriter(
    WorkspaceStorage workspace, IBlobStore blobs, ZipArchive zip, CancellationToken cancellationToken)
{
    private const int CommitsInARead = 32;

    private readonly StorageCost cost = new();
    private readonly Dictionary<string, BackupEntry> blobEntries = [];
    private readonly HashSet<BlobEntry> copied = [];
    private byte[]? catalog;

    public static async Task<BackupSummary> RunAsync(Session session, Stream output, CancellationToken cancellationToken)
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        var writer = new BackupWriter(session.Workspace.Storage, session.Engine.Blobs, zip, cancellationToken);
        return (await writer.WriteAsync(session.Engine.Time).ConfigureAwait(false)).Summarize();
    }

    private async Task<BackupManifest> WriteAsync(TimeProvider time)
    {
        var head = await ReadHeadAsync().ConfigureAwait(false);
        if (head.Sequence == 0)
        {
            throw new OperationNotSupportedException(
                $"The store holds no workspace {Quote.Text(workspace.Name)}, so there is nothing to back up. Check both names.");
        }

        await CopyBlobsAsync().ConfigureAwait(false);
        var rows = await AddAsync("rows.tsv", async output => head = await CopyRowsAsync(output).ConfigureAwait(false))
            .ConfigureAwait(false);
        var takenAt = time.GetUtcNow();
        await CopyBlobsAsync().ConfigureAwait(false);

        var manifest = new BackupManifest(
            BackupManifest.CurrentVersion, workspace.Name, takenAt, JsonText.Parse(head.ToJson()), rows, blobEntries);
        await AddAsync(
            BackupManifest.EntryName,
            output => JsonSerializer.SerializeAsync(output, manifest, BackupManifest.Json, cancellationToken))
            .ConfigureAwait(false);
        return manifest;
    }

    /// <returns>The head of the last commit that the copied rows include.</returns>
    private async Task<Head> CopyRowsAsync(Stream output)
    {
        var first = await ReadHeadAsync().ConfigureAwait(false);
        var rows = WorkspaceRows.ReadAsync(workspace.Partition, WorkspaceRows.State, cancellationToken);
        await foreach (var row in rows.ConfigureAwait(false))
        {
            Copy(output, row.Key, row.Value);
        }

        var last = await ReadHeadAsync().ConfigureAwait(false);
        for (var next = first.Sequence + 1; next <= last.Sequence && last.Epoch == first.Epoch;)
        {
            var until = Math.Min(last.Sequence, next + CommitsInARead);
            var entries = await workspace.Log.ReadAsync(next, until, long.MaxValue, cost, cancellationToken)
                .ConfigureAwait(false);
            foreach (var change in entries.SelectMany(entry => entry.Transactions).SelectMany(transaction => transaction.Changes))
            {
                Copy(output, change.Key, change.After);
            }

            next += entries.Count > 0 ? entries.Count : throw Overtaken();
        }

        if (catalog is not null && CatalogFormat.Read(catalog).Migrations.Run is { } run)
        {
            throw new OperationNotSupportedException(
                $"The migration {Quote.Text(run.Id)} is under way. Let `relate migrate` finish it, and then take the backup.");
        }

        return last.Epoch == first.Epoch ? last : throw Overtaken();
    }

    private void Copy(Stream output, string key, byte[]? value)
    {
        catalog = key == RowKeys.Catalog ? value : catalog;
        RowLines.Write(output, key, value);
    }

    private async Task CopyBlobsAsync()
    {
        var folder = BlobName.FolderOf(workspace.Name);
        await foreach (var blob in blobs.ListAsync(folder, cancellationToken).Where(copied.Add).ConfigureAwait(false))
        {
            // A blob that was deleted after it was listed is skipped, as no record refers to it any more.
            if (await blobs.OpenReadAsync(blob.Name, cancellationToken).ConfigureAwait(false) is { } content)
            {
                await using (content.ConfigureAwait(false))
                {
                    blobEntries[blob.Name[folder.Length..]] =
                        await AddAsync($"blobs/{copied.Count}", output => content.CopyToAsync(output, cancellationToken))
                            .ConfigureAwait(false);
                }
            }
        }
    }

    private async Task<BackupEntry> AddAsync(string name, Func<Stream, Task> write)
    {
        using var hash = SHA256.Create();
        using (var output = new BufferedStream(new CryptoStream(zip.CreateEntry(name).Open(), hash, CryptoStreamMode.Write)))
        {
            await write(output).ConfigureAwait(false);
        }

        return new BackupEntry(name, Convert.ToHexStringLower(hash.Hash!));
    }

    private async ValueTask<Head> ReadHeadAsync() =>
        (await workspace.Follower.RefreshAsync(cost, cancellationToken).ConfigureAwait(false)).Position.Head;

    private static StoreUnavailableException Overtaken() =>
        new("The workspace was replaced, or its log trimmed, while it was being backed up. Take the backup again.");
}
