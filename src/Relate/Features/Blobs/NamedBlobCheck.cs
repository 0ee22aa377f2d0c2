using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Blobs;

/// <summary>
/// Refuses a record that names a blob which the caller may not read, because holding the hash in a record would let them
/// read it. Reading the blob's row here also stops the collector from deleting the blob before the record is committed.
/// </summary>
internal sealed class NamedBlobCheck : WriteStep
{
    public override ValueTask BeforeSaveAsync(UnitOfWork work, RecordDraft draft) =>
        draft.Schema.Blobs.Count == 0 ? default : CheckAsync(work, draft);

    private static async ValueTask CheckAsync(UnitOfWork work, RecordDraft draft)
    {
        foreach (var attribute in draft.Schema.Blobs.Where(draft.IsAssigned))
        {
            // A file that only gets a new name has no new hash.
            var hashes = draft.AddedTo(attribute).Select(attribute.Type.Item.Comparable)
                .Except(draft.Before?.Comparables(attribute) ?? []).ToList();
            var found = await hashes.ReadEachAsync(hash => BlobAccess.FindAsync(work, hash.Text)).ConfigureAwait(false);
            if (Array.Exists(found, blob => blob is null))
            {
                throw new RefNotFoundException(
                    $"{attribute.Name} names no blob that you may read. Upload the file first, and use the hash that comes back.",
                    attribute.Name);
            }
        }
    }
}
