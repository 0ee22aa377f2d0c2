using Relate.Storage;

namespace Relate.Workspaces;

/// <summary>
/// Deletes the rows and blobs of a removed workspace. The head stays, and so does the "closing row"
/// (<see cref="RowKeys.Removed"/>), which makes every instance refuse the workspace.
/// </summary>
internal sealed class WorkspacePurge(ITableStore store, string name)
{
    /// <summary>Every key starts with a small letter.</summary>
    public static readonly KeyRange AllRows = new("a", KeyRange.EndOf("z"));

    /// <summary>A batch takes 100 writes, and one is the guarded rewrite of the closing row.</summary>
    private const int RowsAtOnce = 99;

    /// <summary>Gives the closing row a new ETag, so that a creation which has stalled can no longer delete it.</summary>
    /// <returns>False if the workspace is not closed.</returns>
    public ValueTask<bool> TryKeepClosedAsync() => store.AnnotateAsync(name, RowKeys.Removed, WorkspaceDirectory.Removing);

    public async Task RunAsync(IBlobStore blobs, CancellationToken cancellationToken)
    {
        var listed = blobs.ListAsync(BlobName.FolderOf(name), cancellationToken).Chunk(RowsAtOnce);
        await foreach (var some in listed.ConfigureAwait(false))
        {
            // If the workspace is still closed after these blobs were listed, they cannot belong to a new one of the same name.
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

    /// <summary>Opens the workspace again, empty. Its next commit starts a new epoch.</summary>
    /// <param name="requireListed">Throws if another removal has begun.</param>
    public async Task ReleaseNameAsync(Func<ValueTask> requireListed)
    {
        // Purge again: an event delivery that was under way during the removal may have written rows since.
        while (await DeleteRowsAsync(CancellationToken.None).ConfigureAwait(false) is { } closed)
        {
            // A removal that begins after this check changes the closing row's ETag before it relies on that row.
            await requireListed().ConfigureAwait(false);

            // Give the new workspace a head unlike any other. Otherwise a stalled first commit of the old one could land in it.
            var head = Head.Empty with { CommitId = Guid.NewGuid().ToString("N") };
            await store.WriteAsync(name, [RowWrite.Delete(closed.Key, closed.ETag), RowWrite.Put(RowKeys.Head, head.ToJson())])
                .ConfigureAwait(false);
        }
    }

    /// <returns>The closing row as it was before the workspace was found empty, or null if it is not closed.</returns>
    private async Task<Row?> DeleteRowsAsync(CancellationToken cancellationToken)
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
                return closed;
            }

            await store.WriteAsync(name, [RowWrite.Replace(closed.Key, closed.Value, closed.ETag), .. deletes])
                .ConfigureAwait(false);
        }

        return null;
    }
}
