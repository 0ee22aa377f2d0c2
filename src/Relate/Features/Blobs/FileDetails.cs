using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Blobs;

/// <summary>
/// Gives each value of a <c>file</c> attribute the size and content type of its blob, in place of any that were sent. It runs
/// before the hooks, so that they can trust those, and again after them, for the files that they have set.
/// </summary>
internal class FileDetails : WriteStep
{
    public override ValueTask BeforeValidationAsync(UnitOfWork work, RecordDraft draft) =>
        draft.Schema.Blobs.Count == 0 ? default : FillAsync(work, draft);

    private static async ValueTask FillAsync(UnitOfWork work, RecordDraft draft)
    {
        foreach (var attribute in draft.Schema.Blobs.Where(known => known.Type.Item is FileType && draft.IsAssigned(known)))
        {
            var held = (draft.Before?.ItemsOf(attribute) ?? []).Select(NamedFile.Read).ToList();
            var files = await attribute.Type.ItemsOf(draft[attribute]).ReadEachAsync(value => FillAsync(work, value, held))
                .ConfigureAwait(false);
            draft[attribute] = attribute.Type.Holding(files);
        }
    }

    /// <summary>What is no file, or names no blob, gets no details. A later check refuses it.</summary>
    private static async ValueTask<Value> FillAsync(UnitOfWork work, Value value, List<NamedFile?> held)
    {
        if (NamedFile.Read(value) is not { } file)
        {
            return value;
        }

        if (held.Find(other => other?.Hash == file.Hash) is { } same)
        {
            return (same with { Name = file.Name }).ToValue();
        }

        var blob = (await BlobAccess.FindAsync(work, file.Hash).ConfigureAwait(false))?.Info;
        return (file with { Size = blob?.Size, ContentType = blob?.ContentType }).ToValue();
    }

    /// <summary>The second run. A class can be added as a step only once.</summary>
    internal sealed class AfterHooks : FileDetails;
}
