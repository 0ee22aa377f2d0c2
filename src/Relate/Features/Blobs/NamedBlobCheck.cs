using Relate.Engine;
using Relate.Model;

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
        foreach (var attribute in draft.Schema.Blobs)
        {
            if (draft[attribute] is { IsMissing: false } hash
                && hash != draft.Before?[attribute]
                && await BlobAccess.FindAsync(work, hash.Text).ConfigureAwait(false) is null)
            {
                throw new RefNotFoundException(
                    $"{attribute.Name} names no blob that you may read. Upload the file first, and use the hash that comes back.",
                    attribute.Name);
            }
        }
    }
}
