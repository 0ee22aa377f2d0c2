using Relate.Embedded;

namespace Relate.Tests.Stores;

public sealed class FolderBlobStoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_write_clears_old_drafts_and_leaves_those_that_may_be_in_use()
    {
        var drafts = Directory.CreateDirectory(folder.PathOf(".drafts"));
        File.WriteAllText(folder.PathOf(".drafts/old"), "");
        File.WriteAllText(folder.PathOf(".drafts/recent"), "");
        File.SetLastWriteTimeUtc(folder.PathOf(".drafts/old"), DateTime.UtcNow.AddDays(-2));

        await new FolderBlobStore(folder.Path).WriteAsync("a", new MemoryStream([1]), default);

        Assert.Equal(["recent"], drafts.GetFiles().Select(file => file.Name));
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_makes_the_store_unavailable()
    {
        File.WriteAllText(folder.PathOf("file"), "");
        var blobs = new FolderBlobStore(folder.PathOf("file"));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.WriteAsync("a", new MemoryStream([1]), default));
    }

    [Fact]
    public void Names_that_differ_in_case_have_paths_that_differ_on_any_disk() =>
        Assert.NotEqual(BlobPath.Of("files/a"), BlobPath.Of("files/A"), StringComparer.OrdinalIgnoreCase);
}
