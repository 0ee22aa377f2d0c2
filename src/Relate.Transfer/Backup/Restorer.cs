using Relate.Blobs;
using Relate.Engine;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Transfer;

/// <summary>
/// Replaces a workspace with a backup. It first overwrites the head row with a "restore notice", which stops every instance from
/// reading or committing, and writes the backup's head last. So no one sees half a restore, and an interrupted one can be run
/// again.
/// </summary>
internal sealed class Restorer(Partition partition, IBlobStore blobs, CancellationToken cancellationToken)
{
    private const int MaxSends = 5;

    private readonly StorageCost cost = new();
    private readonly string id = Guid.NewGuid().ToString("N");
    private byte[] notice = [];
    private int step;
    private string? etag;

    /// <param name="session">Names the workspace.</param>
    /// <param name="input">The backup.</param>
    /// <param name="replace">Whether a workspace that holds anything may be emptied.</param>
    /// <param name="progress">Is given the approximate bytes of rows written so far, and the total.</param>
    /// <param name="cancellationToken">Leaves the restore unfinished.</param>
    public static async Task<BackupSummary> RunAsync(
        Session session, Stream input, bool replace, Action<long, long>? progress, CancellationToken cancellationToken)
    {
        var spool = await Spool.ReadAsync(input, cancellationToken).ConfigureAwait(false);
        await using (spool.ConfigureAwait(false))
        {
            using var backup = await BackupFile.OpenAsync(spool.Content, cancellationToken).ConfigureAwait(false);
            var restorer = new Restorer(session.Workspace.Storage.Partition, session.Engine.Blobs, cancellationToken);
            var others = await OtherWorkspacesAsync(session, cancellationToken).ConfigureAwait(false);
            await restorer.RestoreAsync(backup, replace, progress).ConfigureAwait(false);
            foreach (var name in others.Except(await OtherWorkspacesAsync(session, cancellationToken).ConfigureAwait(false)))
            {
                await WorkspaceLifecycle.CreateAsync(session.Engine, name, cancellationToken).ConfigureAwait(false);
            }

            return backup.Manifest.Summarize();
        }
    }

    /// <summary>The default workspace lists the others, so restoring it must add back those made since the backup.</summary>
    private static async Task<IEnumerable<string>> OtherWorkspacesAsync(Session session, CancellationToken cancellationToken)
    {
        var head = await session.Workspace.Storage.Partition.GetAsync(RowKeys.Head, session.Cost, cancellationToken)
            .ConfigureAwait(false);
        return session.WorkspaceName == Workspace.DefaultName && head is not null && !Head.IsRestoreNotice(head.Value)
            && Head.Parse(head.Value).Counts.ContainsKey(WorkspaceDirectory.Schema.Name)
                ? (await session.Engine.ListWorkspacesAsync(cancellationToken).ConfigureAwait(false)).Skip(1)
                : [];
    }

    private async Task RestoreAsync(BackupFile backup, bool replace, Action<long, long>? progress)
    {
        await CloseAsync(replace).ConfigureAwait(false);
        var old = WorkspaceRows.ReadAsync(partition, WorkspaceRows.All, cancellationToken)
            .Select(row => RowWrite.Delete(row.Key));
        await foreach (var batch in old.Chunk(TableLimits.BatchRows - 1).ConfigureAwait(false))
        {
            await WriteAsync(batch).ConfigureAwait(false);
        }

        await ReplaceBlobsAsync(backup).ConfigureAwait(false);
        var rows = RowLines.ReadAsync(backup.Open(backup.Manifest.Rows), notice.Length, cancellationToken);
        var (done, total) = (0L, backup.LengthOf(backup.Manifest.Rows));
        await foreach (var batch in rows.ConfigureAwait(false))
        {
            await WriteAsync(batch).ConfigureAwait(false);
            done += batch.Sum(RowLines.LengthOf);
            progress?.Invoke(done, total);
        }

        // A new epoch tells instances and sync clients that what they hold is of another history.
        await WriteAsync((backup.Manifest.ParseHead() with { Epoch = id, CommitId = id }).ToJson(), []).ConfigureAwait(false);
    }

    private async Task CloseAsync(bool replace)
    {
        notice = NoticeAt(step);
        while (etag is null)
        {
            var row = await partition.GetAsync(RowKeys.Head, cost, cancellationToken).ConfigureAwait(false);
            if (row is not null && !Head.IsRestoreNotice(row.Value) && Head.Parse(row.Value).Counts.Count > 0 && !replace)
            {
                throw new OperationNotSupportedException(
                    $"The workspace {Quote.Text(partition.Name)} is not empty. "
                    + "Restore to another, or pass --replace to delete all it holds.");
            }

            var write = row is null ? RowWrite.Insert(RowKeys.Head, notice)
                : replace ? RowWrite.Put(RowKeys.Head, notice)
                : RowWrite.Replace(RowKeys.Head, notice, row.ETag);
            etag = (await partition.WriteAsync([write], cost).ConfigureAwait(false)).ETag;
        }
    }

    private async Task ReplaceBlobsAsync(BackupFile backup)
    {
        var folder = BlobName.FolderOf(partition.Name);
        foreach (var (name, entry) in backup.Manifest.Blobs)
        {
            using var content = backup.Open(entry);
            await blobs.WriteAsync(folder + name, content, cancellationToken).ConfigureAwait(false);
        }

        var others = blobs.ListAsync(folder, cancellationToken)
            .Where(blob => !backup.Manifest.Blobs.ContainsKey(blob.Name[folder.Length..]));
        foreach (var blob in await others.ToListAsync(cancellationToken).ConfigureAwait(false))
        {
            await blobs.DeleteAsync(blob.Name, cancellationToken).ConfigureAwait(false);
        }
    }

    private Task WriteAsync(RowWrite[] rows) => WriteAsync(NoticeAt(++step), rows);

    /// <summary>Writes a batch under the ETag of the notice, so if a second restore starts, this one stops.</summary>
    private async Task WriteAsync(byte[] head, RowWrite[] rows)
    {
        for (var sends = 1; sends <= MaxSends; sends++)
        {
            try
            {
                var result = await partition.WriteAsync([RowWrite.Replace(RowKeys.Head, head, etag!), .. rows], cost)
                    .ConfigureAwait(false);
                if (result.Applied)
                {
                    (notice, etag) = (head, result.ETag);
                    return;
                }
            }
            catch (StoreUnavailableException error) when (!error.IsFinal && sends < MaxSends)
            {
                // The batch may have been applied even so. The head, which is read below, tells.
            }

            // A refusal may also mean success: a slow store can apply the first try late, and then refuse the retry.
            var found = await partition.GetAsync(RowKeys.Head, cost, cancellationToken).ConfigureAwait(false);
            etag = found?.ETag;
            if (found is not null && HasLanded(head, found.Value))
            {
                notice = head;
                return;
            }

            if (found is null || !found.Value.AsSpan().SequenceEqual(notice))
            {
                throw new OperationNotSupportedException("Another restore has taken the workspace over, so this one stopped.");
            }
        }

        throw new StoreUnavailableException();
    }

    /// <summary>Whether a write was applied. Others may already have replaced the final head, but they keep its epoch.</summary>
    private bool HasLanded(byte[] head, byte[] found) =>
        Head.IsRestoreNotice(found) ? found.AsSpan().SequenceEqual(head) : Head.Parse(found).Epoch == id;

    /// <summary>The notice for one batch. Its number shows which batch was applied, and its length never changes.</summary>
    private byte[] NoticeAt(int number) => Head.RestoreNotice($"{id}.{number:X8}");
}
