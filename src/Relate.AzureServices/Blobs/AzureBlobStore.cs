using System.Runtime.CompilerServices;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Relate.Storage;
using static Relate.AzureServices.StorageFaults;

namespace Relate.AzureServices;

/// <summary>The blob port on one container. A missing container reads as empty, and the first write makes it.</summary>
internal sealed class AzureBlobStore(BlobContainerClient container) : IBlobStore
{
    /// <summary>Bounds what a transfer holds in memory. Left alone, the SDK buffers up to 256 MiB of an upload.</summary>
    private const int BlockBytes = 4 * 1024 * 1024;

    private static readonly StorageTransferOptions Transfer =
        new() { InitialTransferSize = BlockBytes, MaximumTransferSize = BlockBytes, MaximumConcurrency = 2 };

    private volatile bool containerExists;

    public Task WriteAsync(string name, Stream content, CancellationToken cancellationToken) =>
        CallIfExistsAsync(() => UploadAsync(Blob(name), content, cancellationToken), cancellationToken);

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) => CallIfExistsAsync(
        () => Blob(name).OpenReadAsync(new BlobOpenReadOptions(allowModifications: false), cancellationToken),
        cancellationToken);

    public async Task<BlobEntry?> FindAsync(string name, CancellationToken cancellationToken)
    {
        var found = await CallIfExistsAsync(
            () => Blob(name).GetPropertiesAsync(conditions: null, cancellationToken), cancellationToken);
        return found is null ? null : new BlobEntry(name, found.Value.ContentLength, found.Value.LastModified);
    }

    public Task DeleteAsync(string name, CancellationToken cancellationToken) => CallIfExistsAsync(
        () => Blob(name).DeleteIfExistsAsync(DeleteSnapshotsOption.IncludeSnapshots, cancellationToken: cancellationToken),
        cancellationToken);

    public async IAsyncEnumerable<BlobEntry> ListAsync(
        string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var listing = container.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, cancellationToken);
        await using var pages = listing.AsPages().GetAsyncEnumerator(cancellationToken);
        while (await CallIfExistsAsync(() => pages.MoveNextAsync().AsTask(), cancellationToken))
        {
            foreach (var blob in pages.Current.Values.Where(blob => BlobName.IsValid(blob.Name)))
            {
                yield return new BlobEntry(blob.Name, blob.Properties.ContentLength ?? 0, blob.Properties.LastModified!.Value);
            }
        }
    }

    private async Task<Response> UploadAsync(BlobClient blob, Stream content, CancellationToken cancellationToken)
    {
        try
        {
            // Create the container first: the content may be readable only once, so a failed upload could not be repeated.
            if (!containerExists)
            {
                await container.CreateIfNotExistsAsync(cancellationToken: cancellationToken);
                containerExists = true;
            }

            var reply = await blob.UploadAsync(content, new BlobUploadOptions { TransferOptions = Transfer }, cancellationToken);
            return reply.GetRawResponse();
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            containerExists = false;
            throw new StoreUnavailableException($"The container '{container.Name}' is gone. Try again to remake it.", error);
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.InvalidBlockList)
        {
            throw new StoreUnavailableException("Another write of the same blob finished first. Try again.", error);
        }
    }

    private BlobClient Blob(string name) => container.GetBlobClient(BlobName.Checked(name));
}
