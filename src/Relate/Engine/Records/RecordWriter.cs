using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Writes users' records for a caller. The records that it returns are fit to send to them.</summary>
internal readonly struct RecordWriter(UnitOfWork work, WriteSteps steps)
{
    public ValueTask<StoredRecord> CreateAsync(RecordInput input) =>
        SaveAsync(Start(input), input, work.Access.Require(input.Schema, Operation.Create));

    /// <summary>Changes the attributes that <paramref name="input"/> names, and keeps the others.</summary>
    public async ValueTask<StoredRecord> UpdateAsync(string id, RecordInput input, Precondition? precondition = null)
    {
        var reach = work.Access.RequireInFamily(input.Schema, Operation.Update);
        var record = await ReachAsync(input.Schema, id, reach, precondition).ConfigureAwait(false);
        var draft = new RecordDraft(input.Schema.Member(record.ObjectName), record);
        return await SaveAsync(draft, input.WithId(id), reach).ConfigureAwait(false);
    }

    /// <summary>Updates the record that has the input's <c>uniqueBy</c> value, or else creates it.</summary>
    public async ValueTask<(StoredRecord Record, bool IsNew)> UpsertAsync(RecordInput input, Precondition? precondition = null)
    {
        var schema = input.Schema;
        var reach = work.Access.RequireInFamily(schema, Operation.Upsert);
        var existing = await FindByUniqueValueAsync(input).ConfigureAwait(false);
        if (existing is null)
        {
            var key = schema.UniqueBy!;
            return precondition is null
                ? (await SaveAsync(Start(input), input, reach).ConfigureAwait(false), true)
                : throw new RecordNotFoundException(schema.Name, input.Values[key].ToString(), key.Name);
        }

        if (!reach.Matches(existing)
            || work.Access.HiddenThrough(schema, schema.Member(existing.ObjectName)).Contains(schema.UniqueBy!.Name))
        {
            throw DuplicateRecordException.For(schema.Name, [schema.UniqueBy!.Name]);
        }

        Check(precondition, schema, existing);
        var draft = new RecordDraft(schema.Member(existing.ObjectName), existing);
        return (await SaveAsync(draft, input.WithId(existing.Id), reach).ConfigureAwait(false), false);
    }

    public async ValueTask DeleteAsync(ObjectSchema schema, string id, Precondition? precondition = null)
    {
        var reach = work.Access.RequireInFamily(schema, Operation.Delete);
        var record = await ReachAsync(schema, id, reach, precondition).ConfigureAwait(false);
        var member = schema.Member(record.ObjectName);
        await steps.BeforeDeleteAsync(work, member, record).ConfigureAwait(false);
        await work.UncheckedRows.DeleteAsync(member, record).ConfigureAwait(false);
    }

    /// <summary>
    /// Refuses the caller unless they may do this to the record. Its activities and links follow the same rules.
    /// </summary>
    public async ValueTask RequireAsync(RecordKey key, Operation operation)
    {
        if (!work.Access.SeesEverything)
        {
            var schema = work.Schema.RequireObject(key.Object, "object");
            var reach = work.Access.RequireInFamily(schema, operation);
            await ReachAsync(schema, key.Id, reach, precondition: null).ConfigureAwait(false);
        }
    }

    private RecordDraft Start(RecordInput input)
    {
        if (input.Id is { } id && !RecordIds.IsValid(id))
        {
            input.Fault(Field.Id.Name, $"id must be {RecordIds.Expected}.");
        }

        return work.UncheckedRows.New(input.Schema, input.Id);
    }

    /// <summary>The one way by which a caller's input becomes a stored record.</summary>
    private async ValueTask<StoredRecord> SaveAsync(RecordDraft draft, RecordInput input, Filter reach)
    {
        work.Access.Policy.Admit(draft, input);
        draft.Input = input;
        foreach (var (attribute, value) in input.Values)
        {
            draft[attribute] = value;
        }

        foreach (var (attribute, update) in input.Updates)
        {
            draft[attribute] = update.ApplyTo(attribute, draft[attribute]);
            work.Transaction.HotKey ??= RowKeys.Record(draft.Schema.Name, draft.Id);
        }

        List<ValidationIssue> issues = [.. input.Issues];
        if (draft.Schema.Sequences.Count > 0)
        {
            // Hooks and rules see the number, and a default may decide its group.
            Numbering.RefuseSent(work.Table, draft, input, issues);
            RuleChains.FillDefaults(work.Rules, draft);
            await Numbering.ChooseAsync(work.Table, draft).ConfigureAwait(false);
        }

        if (issues.Count == 0)
        {
            await steps.BeforeValidationAsync(work, draft).ConfigureAwait(false);
        }

        await work.Rules.ValidateAsync(draft, issues).ConfigureAwait(false);
        await Numbering.ChooseAsync(work.Table, draft).ConfigureAwait(false);

        var record = draft.ToRecord(work.Now);
        if (!reach.Matches(record))
        {
            throw new ForbiddenException(
                $"These values would put the {draft.Schema.Name} outside the records that you may write.");
        }

        await steps.BeforeSaveAsync(work, draft).ConfigureAwait(false);
        return work.Reader.Show(input.Schema, await work.UncheckedRows.PutAsync(draft, record).ConfigureAwait(false));
    }

    /// <summary>Finds the record that a write names.</summary>
    private async ValueTask<StoredRecord> ReachAsync(ObjectSchema schema, string id, Filter reach, Precondition? precondition)
    {
        var record = await work.UncheckedRows.FindInFamilyAsync(schema, id).ConfigureAwait(false);
        if (record is null || !reach.Matches(record))
        {
            throw record is not null && work.Access.VisibleInFamily(schema).Matches(record)
                ? new ForbiddenException($"You may see this {schema.Name}, but not change it in this way.")
                : new RecordNotFoundException(schema.Name, id);
        }

        Check(precondition, schema, record);
        return record;
    }

    private void Check(Precondition? precondition, ObjectSchema schema, StoredRecord record)
    {
        if (precondition?.HoldsFor(record) is false)
        {
            throw new RevisionConflictException(
                schema.Name, record.Id, record.Revision, work.Reader.Show(schema, record).ToElement());
        }
    }

    private async ValueTask<StoredRecord?> FindByUniqueValueAsync(RecordInput input)
    {
        var schema = input.Schema;
        var key = schema.UniqueBy ?? throw new OperationNotSupportedException(
            $"{schema.Name} has no uniqueBy, so an upsert cannot find its record. Create or update it instead.");
        work.Access.RequireVisible(schema, [key]);
        var sent = input.Values.GetValueOrDefault(key);
        var value = sent.IsMissing ? sent : await RuleChains.AsStoredAsync(work.Rules, schema, key, sent).ConfigureAwait(false);
        if (value.IsBlank)
        {
            RecordValidationException.ThrowIfAny(input.Issues);
            throw new RecordValidationException(
                key.Name, $"{key.Name} is required, since an upsert finds its {schema.Name} by it.");
        }

        var holders = new Query(schema, Filter.Equal(key, value)).WithDescendants();
        return await Matches.ReadAsync(work.Table, holders).FirstOrDefaultAsync().ConfigureAwait(false);
    }
}
