using Relate.Engine;
using Relate.Families;
using Relate.Schema;
using Relate.Storage;
using Relate.Values;

namespace Relate.Records;

/// <summary>
/// Keeps refs true within one unit of work. It takes notes while records are written and acts on them at the end, so the
/// order of the writes is free and a cycle of refs can be made or deleted.
/// </summary>
internal sealed class RefIntegrity(UnitOfWork work)
{
    private readonly List<WrittenRef> written = [];

    /// <summary>In a batch, the position of the operation under way, which a later refusal must name.</summary>
    public int? Operation { get; set; }

    private Cascade Deletions => field ??= new Cascade(work);

    public void NoteWritten(RecordDraft draft)
    {
        foreach (var attribute in draft.Schema.Attributes)
        {
            if (attribute.Reference is { Validates: true }
                && draft.IsAssigned(attribute)
                && draft[attribute] is { IsMissing: false } target
                && target != draft.Before?[attribute])
            {
                written.Add(new WrittenRef(new RecordKey(draft.Schema.Name, draft.Id), attribute, target, Operation));
            }
        }
    }

    public void NoteDeleted(ObjectSchema schema, string id) => Deletions.Add(new RecordKey(schema.Name, id), Operation);

    /// <summary>Carries out the cascades of a deleted record now, before its id is used again.</summary>
    public ValueTask ForgetAsync(RecordKey key) => Deletions.Awaits(key) ? Deletions.SpreadAsync() : ValueTask.CompletedTask;

    /// <remarks>Refs are checked first, or a cascade would quietly take a new record that names a deleted one.</remarks>
    public async ValueTask SettleAsync()
    {
        do
        {
            await CheckWrittenAsync().ConfigureAwait(false);
            await Deletions.SpreadAsync().ConfigureAwait(false);
        }
        while (written.Count > 0);

        await Deletions.CheckRestrictionsAsync().ConfigureAwait(false);
    }

    private async ValueTask CheckWrittenAsync()
    {
        if (written.Count == 0)
        {
            return;
        }

        var targets = written.Select(reference => reference.Target).Distinct().ToList();
        var found = await targets.ReadEachAsync(ExistsAsync).ConfigureAwait(false);
        var missing = targets.Where((_, index) => !found[index]).ToHashSet();
        foreach (var reference in written.Where(reference => missing.Contains(reference.Target)))
        {
            // A later operation may have changed or deleted the record.
            if ((await work.Rows.FindAsync(reference.Holder).ConfigureAwait(false))?[reference.Attribute] == reference.Value)
            {
                throw RefNotFoundException.For(reference.Attribute.Name, reference.Target, reference.Operation);
            }
        }

        written.Clear();
    }

    private async ValueTask<bool> ExistsAsync(RecordKey key) =>
        await work.FindInStoredFamilyAsync(key).ConfigureAwait(false) is not null;

    private sealed record WrittenRef(RecordKey Holder, Field Attribute, Value Value, int? Operation)
    {
        public RecordKey Target => Attribute.Reference!.KeyOf(Value);
    }
}
