using Relate.Storage;

namespace Relate.Workspaces;

/// <summary>
/// Empties a workspace that has been closed. Its head and the row that closes it stay, so that an instance which still has
/// the workspace open goes on refusing it.
/// </summary>
internal sealed class WorkspacePurge(ITableStore store, string name)
{
    /// <summary>Every key starts with a small letter.</summary>
    public static readonly KeyRange AllRows = new("a", KeyRange.EndOf("z"));

    /// <summary>The rest of a batch is the guard.</summary>
    private const int RowsAtOnce = 99;

    public async Task RunAsync(IBlobStore blobs, CancellationToken cancellationToken)
    {
        var listed = blobs.ListAsync(BlobName.FolderOf(name), cancellationToken).Chunk(RowsAtOnce);
        await foreach (var some in listed.ConfigureAwait(false))
        {
            // No blob's name is used twice, so one that was listed before this check is not a later workspace's.
            if (await store.GetAsync(name, RowKeys.Removed, cancellationToken).ConfigureAwait(false) is null)
            {
                return;
            }

            foreach (var blob in some)
            {
                await blobs.DeleteAsync(blob.Name, cancellationToken).ConfigureAwait(false);
            }
        }

        await DeleteRowsAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Deletes the last two rows. The next commit starts a new epoch, which empties every instance's cache.</summary>
    public async Task ReleaseNameAsync()
    {
        // A delivery that was under way may have left its bookkeeping behind the purge.
        await DeleteRowsAsync(CancellationToken.None).ConfigureAwait(false);
        while (await store.GetAsync(name, RowKeys.Removed, CancellationToken.None).ConfigureAwait(false) is { } closed)
        {
            await store.WriteAsync(name, [RowWrite.Delete(closed.Key, closed.ETag), RowWrite.Delete(RowKeys.Head)])
                .ConfigureAwait(false);
        }
    }

    private async Task DeleteRowsAsync(CancellationToken cancellationToken)
    {
        // Each batch rewrites the closing row under its ETag, so a slow purge cannot reach a later workspace of the name.
        while (await store.GetAsync(name, RowKeys.Removed, cancellationToken).ConfigureAwait(false) is { } closed)
        {
            var page = await store.ScanAsync(name, AllRows, RowsAtOnce, cancellationToken).ConfigureAwait(false);
            var deletes = page.Rows.Where(row => row.Key is not (RowKeys.Head or RowKeys.Removed))
                .Select(row => RowWrite.Delete(row.Key))
                .ToList();
            if (deletes.Count == 0)
            {
                return;
            }

            await store.WriteAsync(name, [RowWrite.Replace(closed.Key, closed.Value, closed.ETag), .. deletes])
                .ConfigureAwait(false);
        }
    }
}
