using Relate.Engine;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>A row with its record and the targets of its refs looked up.</summary>
/// <param name="Number">The row's number in the file.</param>
/// <param name="Input">Its values, with an id in place of each ref's unique value.</param>
/// <param name="Existing">The record that it updates, or null if it creates one.</param>
/// <param name="NamesOtherRows">Whether a ref names a row of the file, whose record may not exist yet.</param>
internal sealed record PlannedRow(long Number, RecordInput Input, StoredRecord? Existing, bool NamesOtherRows);

/// <summary>Writes a row as its caller would over the API, so that checking it and importing it cannot differ.</summary>
internal sealed class RowWriter(ObjectSchema schema, InnerRefs innerRefs, RowIds ids)
{
    /// <summary>Only reads, so the rows of a batch can be planned side by side.</summary>
    public async ValueTask<PlannedRow> PlanAsync(UnitOfWork work, StagedRow row)
    {
        var input = row.ToInput(schema);
        if (input.Schema != schema)
        {
            input.Fault(
                Field.Object.Name, $"This is a {input.Schema}. Import it into {input.Schema.Plural}, which has its columns.");
        }

        var existing = await FindAsync(work, row, input).ConfigureAwait(false);
        if (existing is null)
        {
            LeaveRoomForDefaults(work.Access.Policy, row, input);
        }

        if (work.Access.Policy.IsAdmin)
        {
            input.TrustNumbers();
        }

        var namesOtherRows = false;
        foreach (var (attribute, cell) in input.Values.Where(pair => pair.Key.Reference is not null).ToList())
        {
            var targets = new List<Value>();
            var held = existing?.ItemsOf(attribute) ?? [];
            foreach (var value in attribute.Type.ItemsOf(cell))
            {
                targets.Add(held.Contains(value) ? value : await ResolveAsync(attribute, value).ConfigureAwait(false));
            }

            input.Values[attribute] = attribute.Type.Holding(targets);
        }

        return new PlannedRow(row.Number, input.WithId(existing?.Id ?? input.Id ?? ids.Of(row)), existing, namesOtherRows);

        // Gives the id for a value that names its record in another way, such as by an email address.
        async ValueTask<Value> ResolveAsync(Field attribute, Value value)
        {
            if (RefFinder.NameIn(attribute, value) is not { } name)
            {
                return value;
            }

            var (target, other) = (work.Schema.FindObject(name.Object)!, innerRefs.Find(attribute, value));
            var id = other is null
                ? await RefFinder.FindIdAsync(work, target, name.Id).ConfigureAwait(false)
                : await IdOfAsync(work, other).ConfigureAwait(false);
            namesOtherRows |= other is not null;
            if (id is null && attribute.Reference!.Validates)
            {
                input.Fault(attribute.Name, RefFinder.NotFound(target, name.Id));
            }

            return id is null ? value : attribute.Reference!.ValueOf(name with { Id = id });
        }
    }

    public async ValueTask<StoredRecord> SaveAsync(UnitOfWork work, PlannedRow row)
    {
        // A scope or role can offer upsert without create or update.
        if (work.Access.Reach(schema, row.Existing is null ? Operation.Create : Operation.Update) is null
            && work.Access.Reach(schema, Operation.Upsert) is not null
            && schema.UniqueBy is not null)
        {
            return (await work.Writer.UpsertAsync(row.Input).ConfigureAwait(false)).Record;
        }

        return row.Existing is null
            ? await work.Writer.CreateAsync(row.Input).ConfigureAwait(false)
            : await work.Writer.UpdateAsync(row.Existing.Id, row.Input).ConfigureAwait(false);
    }

    /// <summary>Drops a new record's empty cells so that defaults apply. An exported row keeps them, as a true copy.</summary>
    private void LeaveRoomForDefaults(AccessPolicy policy, StagedRow row, RecordInput input)
    {
        foreach (var attribute in schema.Attributes.Where(attribute => input.Values.GetValueOrDefault(attribute).IsMissing))
        {
            input.Values.Remove(attribute);
            if (row.IsExported && attribute is { IsRequired: false, Rules.HasDefault: true }
                && policy.MayWrite(schema, attribute))
            {
                input.Values[attribute] = Value.Missing;
            }
        }
    }

    private async ValueTask<string> IdOfAsync(UnitOfWork work, StagedRow row)
    {
        var input = row.ToInput(schema);
        return input.Id ?? (await FindAsync(work, row, input).ConfigureAwait(false))?.Id ?? ids.Of(row);
    }

    /// <summary>
    /// Finds the record that a row updates. It skips records that the caller may not see or change, so that no error reveals an
    /// id. It does not match on a hidden attribute, because the update would reveal which record has that value.
    /// </summary>
    private async ValueTask<StoredRecord?> FindAsync(UnitOfWork work, StagedRow row, RecordInput input)
    {
        StoredRecord? record = null;
        if (input.Id is null
            && schema.UniqueBy is { } key
            && !work.Access.Policy.Hidden(schema).Contains(key.Name)
            && input.Values.GetValueOrDefault(key) is { IsMissing: false } value)
        {
            value = await RuleChains.AsStoredAsync(work.Rules, schema, key, value).ConfigureAwait(false);
            var holders = value.IsBlank ? Filter.None : Filter.Equal(key, value);
            record = await work.UncheckedRows.MatchAsync(schema, holders).FirstOrDefaultAsync().ConfigureAwait(false);
        }

        record ??= await work.UncheckedRows.FindAsync(schema, input.Id ?? ids.Of(row)).ConfigureAwait(false);

        var access = work.Access;
        Filter?[] reaches =
            [access.Visible(schema), access.Reach(schema, Operation.Update), access.Reach(schema, Operation.Upsert)];
        return record is not null && reaches.Any(reach => reach?.Matches(record) is true) ? record : null;
    }
}
