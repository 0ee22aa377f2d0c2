using System.Net;
using Azure.Storage.Blobs;

namespace Relate.Tests.Stores;

public sealed class AzureBlobStoreTests
{
    [Fact]
    public async Task An_outage_makes_the_store_unavailable()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        using var wire = new Wire();
        var blobs = store.OpenBlobs(wire.Attach);
        wire.Answer(int.MaxValue, () => new HttpResponseMessage(HttpStatusCode.ServiceUnavailable));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.WriteAsync("a", new MemoryStream([1]), default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.OpenReadAsync("a", default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.FindAsync("a", default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.DeleteAsync("a", default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.ListAsync("", default).ToListAsync().AsTask());
    }

    [Fact]
    public async Task A_write_to_a_container_that_was_removed_fails_and_the_next_makes_it_again()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Tables);
        var blobs = store.OpenBlobs();
        await blobs.WriteAsync("a", new MemoryStream([1]), default);
        await new BlobContainerClient(store.ConnectionString, store.ContainerName).DeleteAsync();

        await Assert.ThrowsAsync<StoreUnavailableException>(() => blobs.WriteAsync("a", new MemoryStream([1, 2]), default));
        await blobs.WriteAsync("a", new MemoryStream([1, 2]), default);

        Assert.Equal(2, (await blobs.FindAsync("a", default))!.Length);
    }
}
