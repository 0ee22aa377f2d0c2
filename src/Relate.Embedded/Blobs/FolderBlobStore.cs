using Relate.Storage;

namespace Relate.Embedded;

/// <summary>The blob port on a folder. A blob is written aside, flushed, and then renamed into place.</summary>
internal sealed class FolderBlobStore(string folder) : IBlobStore
{
    /// <summary>Holds blobs that are still being written. No blob's name starts with a dot, so none can clash with it.</summary>
    private const string DraftFolder = ".drafts";

    private const int CopyBytes = 64 * 1024;

    /// <summary>A draft that has not grown for this long was left by a process that died.</summary>
    private static readonly TimeSpan DraftLifetime = TimeSpan.FromDays(1);

    private readonly string root = Path.GetFullPath(folder);

    public async Task WriteAsync(string name, Stream content, CancellationToken cancellationToken)
    {
        var path = PathOf(name);
        var draft = OnDisk(StartDraft);
        try
        {
            await CopyAsync(content, draft, cancellationToken);
            OnDisk(() => Publish(draft, path));
        }
        catch
        {
            await draft.DisposeAsync();
            OnDisk(() => File.Delete(draft.Name));
            throw;
        }
    }

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) => Task.FromResult(OnDisk<Stream?>(() =>
    {
        try
        {
            return new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }));

    public Task<BlobEntry?> FindAsync(string name, CancellationToken cancellationToken) =>
        Task.FromResult(Describe(name, new FileInfo(PathOf(name))));

    public Task DeleteAsync(string name, CancellationToken cancellationToken)
    {
        var file = new FileInfo(PathOf(name));
        if (file.Exists)
        {
            OnDisk(file.Delete);
            OnDisk(() => DurableFolder.Flush(file.DirectoryName!));
        }

        return Task.CompletedTask;
    }

    public IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken) =>
        List(prefix, cancellationToken).ToAsyncEnumerable();

    private static BlobEntry? Describe(string name, FileInfo file) =>
        file.Exists ? new BlobEntry(name, file.Length, file.LastWriteTimeUtc) : null;

    /// <summary>Does not use CopyToAsync, so that an error in reading the upload is not reported as a disk error.</summary>
    private static async Task CopyAsync(Stream content, FileStream draft, CancellationToken cancellationToken)
    {
        var buffer = new byte[CopyBytes];
        while (await content.ReadAsync(buffer, cancellationToken) is > 0 and var count)
        {
            OnDisk(() => draft.Write(buffer, 0, count));
        }
    }

    private static void Publish(FileStream draft, string path)
    {
        draft.Flush(flushToDisk: true);
        draft.Dispose();
        var parent = Path.GetDirectoryName(path)!;
        DurableFolder.Create(parent);
        File.Move(draft.Name, path, overwrite: true);
        DurableFolder.Flush(parent);
    }

    private static void OnDisk(Action work) => OnDisk(() =>
    {
        work();
        return true;
    });

    private static T OnDisk<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw StoreUnavailableException.IsDiskFull(error)
                ? StoreUnavailableException.DiskFull("the store's blobs", error)
                : new StoreUnavailableException("The store's blob folder could not be read or written.", error);
        }
    }

    private IEnumerable<BlobEntry> List(string prefix, CancellationToken cancellationToken)
    {
        if (BlobPath.FolderOf(prefix) is not { } start || new DirectoryInfo(Path.Join(root, start)) is not { Exists: true } top)
        {
            yield break;
        }

        using var files = OnDisk(() => top.EnumerateFiles("*", SearchOption.AllDirectories).GetEnumerator());
        while (OnDisk(files.MoveNext))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (BlobPath.NameAt(Path.GetRelativePath(root, files.Current.FullName)) is { } name
                && name.StartsWith(prefix, StringComparison.Ordinal)
                && Describe(name, files.Current) is { } entry)
            {
                yield return entry;
            }
        }
    }

    private FileStream StartDraft()
    {
        var drafts = new DirectoryInfo(Path.Join(root, DraftFolder));
        DurableFolder.Create(drafts.FullName);
        var cutoff = DateTime.UtcNow - DraftLifetime;
        foreach (var abandoned in drafts.EnumerateFiles().Where(file => file.Exists && file.LastWriteTimeUtc < cutoff))
        {
            abandoned.Delete();
        }

        var path = Path.Join(drafts.FullName, Guid.NewGuid().ToString("N"));
        return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
    }

    private string PathOf(string name) => Path.Join(root, BlobPath.Of(name));
}
