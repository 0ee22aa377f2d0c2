using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Keeps refs true within one unit of work. It takes notes while records are written and acts on them at the end, so the
/// order of the writes is free and a cycle of refs can be made or deleted.
/// </summary>
internal sealed class RefIntegrity(UnitOfWork work, WriteSteps steps)
{
    private readonly List<WrittenRef> written = [];

    /// <summary>Null until something is deleted.</summary>
    private Cascade? deletions;

    /// <summary>In a batch, the position of the operation under way, which a later refusal must name.</summary>
    public int? Operation { get; set; }

    public void NoteWritten(RecordDraft draft) => Collect(draft, written);

    /// <summary>Checks the refs of a draft that will not be written, and refuses it as <see cref="SettleAsync"/> would.</summary>
    public async ValueTask CheckNowAsync(RecordDraft draft)
    {
        List<WrittenRef> refs = [];
        Collect(draft, refs);
        foreach (var reference in refs)
        {
            var target = await work.Table.FindInStoredFamilyAsync(reference.Target).ConfigureAwait(false);
            if (!reference.Writer.MayName(work.Schema, target))
            {
                throw reference.Target.NotFoundFor(reference.Attribute.Name, reference.Operation);
            }
        }
    }

    public void NoteDeleted(ObjectSchema schema, string id) =>
        (deletions ??= new Cascade(work, steps)).Add(new RecordKey(schema.Name, id), Operation);

    /// <summary>If this transaction has deleted the record, runs its cascades now, before a new record takes the id.</summary>
    public ValueTask ForgetAsync(RecordKey key) =>
        deletions is not null && deletions.Awaits(key) ? deletions.SpreadAsync() : ValueTask.CompletedTask;

    /// <remarks>Refs are checked first, or a cascade would quietly take a new record that names a deleted one.</remarks>
    public async ValueTask SettleAsync()
    {
        do
        {
            await CheckWrittenAsync().ConfigureAwait(false);
            if (deletions is null)
            {
                return;
            }

            await deletions.SpreadAsync().ConfigureAwait(false);
        }
        while (written.Count > 0);

        await deletions.CheckRestrictionsAsync().ConfigureAwait(false);
    }

    /// <summary>Only the ids that the draft adds are checked, so one that is out of the caller's reach may stay.</summary>
    private void Collect(RecordDraft draft, List<WrittenRef> refs)
    {
        foreach (var attribute in draft.Schema.Attributes)
        {
            if (attribute.Reference is { } reference && draft.IsAssigned(attribute))
            {
                var writer = draft.IsSent(attribute) ? work.Access.Policy : AccessPolicy.Unrestricted;
                refs.AddRange(
                    from target in draft.AddedTo(attribute)
                    where reference.Validates || !ReadsAll(writer, reference.KeyOf(target).Object)
                    select new WrittenRef(new RecordKey(draft.Schema.Name, draft.Id), attribute, target, Operation, writer));
            }
        }
    }

    private async ValueTask CheckWrittenAsync()
    {
        if (written.Count == 0)
        {
            return;
        }

        var places = new OrderedDictionary<RecordKey, int>();
        foreach (var reference in written)
        {
            places.TryAdd(reference.Target, places.Count);
        }

        var found = await places.Keys.ReadEachAsync(work.Table.FindInStoredFamilyAsync).ConfigureAwait(false);
        foreach (var reference in written)
        {
            // A later operation may have changed or deleted the record.
            if (!reference.Writer.MayName(work.Schema, found[places[reference.Target]])
                && await work.Table.FindAsync(reference.Holder).ConfigureAwait(false) is { } holder
                && holder.ItemsOf(reference.Attribute).Contains(reference.Value))
            {
                throw reference.Target.NotFoundFor(reference.Attribute.Name, reference.Operation);
            }
        }

        written.Clear();
    }

    private bool ReadsAll(AccessPolicy writer, string objectName) =>
        writer.IsAdmin
        || (work.Schema.FindObject(objectName) is { } schema
            && schema.Members.All(member => writer.Reach(member, Model.Operation.Get) == Filter.All));

    private sealed record WrittenRef(RecordKey Holder, Field Attribute, Value Value, int? Operation, AccessPolicy Writer)
    {
        public RecordKey Target => Attribute.Reference!.KeyOf(Value);
    }
}
