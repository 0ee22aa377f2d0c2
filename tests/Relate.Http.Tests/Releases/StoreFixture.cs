using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs;

namespace Relate.Http.Tests.Releases;

/// <summary>
/// A store as a zip file. It goes round the adapters, since a later version of them must read what an earlier one wrote.
/// </summary>
internal static class StoreFixture
{
    private const string Entities = "entities.json";
    private const string Blobs = "blobs";

    public static async Task SaveAsync(TestStore store, string zip)
    {
        using var folder = new TempFolder();
        if (store.Kind == StoreKind.Tables)
        {
            var entities = await Table(store).QueryAsync<TableEntity>()
                .Select(entity => entity.Where(pair => pair.Key is not ("Timestamp" or "odata.etag"))
                    .ToDictionary(pair => pair.Key, pair => (string)pair.Value))
                .ToListAsync();
            await File.WriteAllTextAsync(folder.PathOf(Entities), JsonSerializer.Serialize(entities));
            await foreach (var blob in Container(store).GetBlobsAsync())
            {
                var file = new FileInfo(Path.Join(folder.Path, Blobs, blob.Name));
                file.Directory!.Create();
                await Container(store).GetBlobClient(blob.Name).DownloadToAsync(file.FullName);
            }
        }

        File.Delete(zip);
        await ZipFile.CreateFromDirectoryAsync(store.Kind == StoreKind.Tables ? folder.Path : FolderOf(store), zip);
    }

    public static async Task LoadAsync(string zip, TestStore store)
    {
        if (store.Kind == StoreKind.Embedded)
        {
            await ZipFile.ExtractToDirectoryAsync(zip, FolderOf(store));
            return;
        }

        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(zip, folder.Path);
        await Table(store).CreateAsync();
        var entities = await File.ReadAllTextAsync(folder.PathOf(Entities));
        foreach (var entity in JsonSerializer.Deserialize<List<Dictionary<string, string>>>(entities)!)
        {
            await Table(store)
                .AddEntityAsync(new TableEntity(entity.ToDictionary(pair => pair.Key, object (pair) => pair.Value)));
        }

        await Container(store).CreateAsync();
        foreach (var file in Directory.EnumerateFiles(folder.PathOf(Blobs), "*", SearchOption.AllDirectories))
        {
            await Container(store).GetBlobClient(Path.GetRelativePath(folder.PathOf(Blobs), file).Replace('\\', '/'))
                .UploadAsync(file);
        }
    }

    private static string FolderOf(TestStore store) => Path.GetDirectoryName(store.FilePath)!;

    private static TableClient Table(TestStore store) => new(store.ConnectionString, store.TableName);

    private static BlobContainerClient Container(TestStore store) => new(store.ConnectionString, store.ContainerName);
}
