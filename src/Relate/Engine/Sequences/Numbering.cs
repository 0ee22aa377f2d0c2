using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Gives records the numbers of their sequences. It follows the catalog, as indexes do. A number is only chosen at first, and is
/// taken when the record is stored, so a write that is refused leaves no gap.
/// </summary>
internal static class Numbering
{
    /// <summary>Faults a number that was sent, unless it is the record's own. Only trusted code gets this far.</summary>
    public static void RefuseSent(TableView table, RecordDraft draft, RecordInput input, List<ValidationIssue> issues)
    {
        foreach (var (_, attribute, _) in SequencesOf(table, draft))
        {
            if (input.Updates.ContainsKey(attribute)
                || (input.Values.TryGetValue(attribute, out var sent) && sent != (draft.Before?[attribute] ?? Value.Missing)))
            {
                issues.Add(new ValidationIssue(attribute.Name, $"{attribute} is kept by the server. Leave it out."));
            }
        }
    }

    /// <summary>
    /// Puts the next number in a record that is new or has moved to another group. It can be called again after hooks and rules,
    /// which may have changed the group.
    /// </summary>
    public static async ValueTask ChooseAsync(TableView table, RecordDraft draft)
    {
        foreach (var sequence in SequencesOf(table, draft))
        {
            var (attribute, group) = (sequence.Attribute, sequence.GroupOf(draft));
            var number = draft.Input?.Numbers?.GetValueOrDefault(attribute) is { IsMissing: false } imported ? imported
                : draft.Before is { } before && sequence.GroupOf(before) == group ? before[attribute]
                : await Counters.ReadAsync(table.Transaction, Counters.KeyOf(sequence, group)).ConfigureAwait(false) + 1;
            if (draft[attribute] != number)
            {
                draft[attribute] = number;
            }
        }
    }

    /// <summary>Stores a record's index rows, and raises its counters to its numbers.</summary>
    /// <exception cref="DuplicateRecordException">A number or a unique value is taken. Nothing has been written then.</exception>
    public static async ValueTask WriteWithIndexesAsync(
        TableView table, StoredObject stored, StoredRecord? before, StoredRecord after)
    {
        List<(Sequence Sequence, string Key, long Number)> unused = [];
        foreach (var sequence in stored.Schema.Sequences)
        {
            var key = Counters.KeyOf(sequence, after);
            if (sequence.NumberOf(after) is not { } number
                || (number == sequence.NumberOf(before) && key == Counters.KeyOf(sequence, before!)))
            {
                continue;
            }

            if (number > await Counters.ReadAsync(table.Transaction, key).ConfigureAwait(false))
            {
                unused.Add((sequence, key, number));
            }
            else if (sequence.Per is not null && sequence.GroupOf(after).IsMissing)
            {
                await RequireFreeWithoutGroupAsync(table, sequence, number).ConfigureAwait(false);
            }
        }

        // No record has a number above its counter, so a unique key with that number in it is free without a read.
        await IndexRows.WriteAsync(table, stored, before, after, index => unused.Exists(one => one.Sequence.IsPartOf(index)))
            .ConfigureAwait(false);
        foreach (var (_, key, number) in unused)
        {
            table.Transaction.HotKey ??= key;
            await Counters.RaiseAsync(table.Transaction, key, number).ConfigureAwait(false);
        }
    }

    private static IReadOnlyList<Sequence> SequencesOf(TableView table, RecordDraft draft) =>
        table.Stored(draft.Schema).Schema.Sequences;

    /// <summary>A unique key leaves out the records that have no value in one of its columns.</summary>
    private static async ValueTask RequireFreeWithoutGroupAsync(TableView table, Sequence sequence, long number)
    {
        var query = new Query(sequence.Origin, Filter.Equal(sequence.Attribute, number)) { IsForConstraint = true };
        var holders = Matches.ReadAsync(table, query.WithDescendants());
        if (await holders.AnyAsync(holder => sequence.GroupOf(holder).IsMissing).ConfigureAwait(false))
        {
            throw DuplicateRecordException.For(sequence.Origin.Name, [sequence.Attribute.Name]);
        }
    }
}
