using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Applies <c>onDelete</c> to the holders: the records whose refs name a deleted one. It goes level by level (a company, its
/// deals, their notes), so depth costs no stack and a cycle of refs ends. The caller's access does not limit it.
/// </summary>
internal sealed class Cascade(UnitOfWork work, WriteSteps steps)
{
    /// <summary>Each deleted record, with the position of the batch operation that caused its delete.</summary>
    private readonly Dictionary<RecordKey, int?> deleted = [];

    /// <summary>The deleted records whose holders have not been looked for yet.</summary>
    private Dictionary<RecordKey, int?> unspread = [];

    public void Add(RecordKey key, int? operation) => unspread[key] = deleted[key] = operation;

    public bool Awaits(RecordKey key) => unspread.ContainsKey(key);

    public async ValueTask SpreadAsync()
    {
        var current = work.Refs.Operation;
        while (unspread.Count > 0)
        {
            var generation = unspread;
            unspread = [];
            foreach (var (reference, targets) in RefsTo(generation).Where(pair => pair.Ref.OnDelete != OnDelete.Restrict))
            {
                foreach (var holder in await CollectAsync(reference, targets).ConfigureAwait(false))
                {
                    work.Refs.Operation = generation[targets[holder.ItemsOf(reference.Field).First(targets.ContainsKey)]];
                    await ApplyAsync(reference, holder, targets).ConfigureAwait(false);
                }
            }
        }

        work.Refs.Operation = current;
    }

    /// <summary>Runs last, because a record that restricts a delete may itself go in the same cascade.</summary>
    public async ValueTask CheckRestrictionsAsync()
    {
        foreach (var (reference, targets) in RefsTo(deleted).Where(pair => pair.Ref.OnDelete == OnDelete.Restrict))
        {
            await foreach (var holder in HoldersAsync(reference, targets).ConfigureAwait(false))
            {
                foreach (var target in holder.ItemsOf(reference.Field).Where(targets.ContainsKey).Select(value => targets[value]))
                {
                    if (await work.UncheckedRows.FindAsync(target).ConfigureAwait(false) is null)
                    {
                        throw Restricted(reference, deleted[target]);
                    }
                }
            }
        }

        deleted.Clear();
    }

    /// <remarks>It names no record, since the caller may not be allowed to see those that a cascade reaches.</remarks>
    private static RefConstraintException Restricted(IncomingRef reference, int? operation) =>
        new(
            $"The delete is refused, because a {reference.Holder.Name} refers to a record that would go, by its "
            + $"\"{reference.Field.Name}\". Delete or change that {reference.Holder.Name} first.",
            reference.Field.Name)
        {
            Index = operation,
        };

    /// <summary>Each ref that can name one of the records, with the values by which it would.</summary>
    private IEnumerable<(IncomingRef Ref, Dictionary<Value, RecordKey> Targets)> RefsTo(Dictionary<RecordKey, int?> records) =>
        from key in records.Keys
        group key by key.Object into ofObject
        from reference in IncomingRef.To(ofObject.Key, work.Table)
        where reference.OnDelete != OnDelete.None
        select (reference, ofObject.ToDictionary(reference.ValueFor));

    private IAsyncEnumerable<StoredRecord> HoldersAsync(IncomingRef reference, Dictionary<Value, RecordKey> targets) =>
        Matches.ReadAsync(
            work.Table, new Query(reference.Holder, Filter.In(reference.Field, targets.Keys)) { IsForConstraint = true });

    /// <summary>Stops reading as soon as the holders are too many for one transaction.</summary>
    private async ValueTask<List<StoredRecord>> CollectAsync(IncomingRef reference, Dictionary<Value, RecordKey> targets)
    {
        var holders = new List<StoredRecord>();
        var bytes = 0L;
        await foreach (var holder in HoldersAsync(reference, targets).ConfigureAwait(false))
        {
            holders.Add(holder);
            work.Limits.CheckTransaction(holders.Count, bytes += holder.Json.Length);
        }

        return holders;
    }

    private async ValueTask ApplyAsync(IncomingRef reference, StoredRecord holder, Dictionary<Value, RecordKey> targets)
    {
        if (reference.OnDelete == OnDelete.Cascade)
        {
            await steps.BeforeDeleteAsync(work, reference.Holder, holder).ConfigureAwait(false);
            await work.UncheckedRows.DeleteAsync(reference.Holder, holder).ConfigureAwait(false);
        }
        else
        {
            var remaining = reference.Field.Type.Holding(holder.ItemsOf(reference.Field).Except(targets.Keys));
            var draft = new RecordDraft(reference.Holder, holder) { [reference.Field] = remaining };
            await steps.BeforeValidationAsync(work, draft).ConfigureAwait(false);

            // A hook may refuse the change or add to it, but it cannot keep a ref to a record that is gone.
            draft[reference.Field] = remaining;
            if (draft.Changed.Skip(1).Any())
            {
                await work.Rules.ValidateAsync(draft, []).ConfigureAwait(false);
            }

            await Numbering.ChooseAsync(work.Table, draft).ConfigureAwait(false);
            await work.UncheckedRows.PutAsync(draft).ConfigureAwait(false);
        }
    }
}
