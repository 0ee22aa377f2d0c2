namespace Relate.Embedded;

/// <summary>
/// Holds a <c>:memory:</c> store. SQLite's own in-memory databases have no write-ahead log, so readers would wait for the
/// writer, and blobs need a folder anyway. The container disposes of this after the store, which it made later.
/// </summary>
internal sealed class ThrowawayFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("relate-");

    public string StoreFile => Path.Join(folder.FullName, "relate.db");

    public void Dispose()
    {
        if (Directory.Exists(folder.FullName))
        {
            folder.Delete(recursive: true);
        }
    }
}
