using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Transfer;

/// <summary>Writes each row in a transaction that is never committed, and checks that no two rows share a unique value.</summary>
internal sealed class RowChecker(Session session, RowWriter writer, ColumnMap columns, ImportIssues issues, long rows)
    : IDisposable
{
    private readonly DiskMap rowsByKey = new(rows * (1 + columns.Schema.Indexes.Count));
    private bool drawsNumbers;

    /// <summary>The highest numbers that the file gives to sequences.</summary>
    private readonly HighestNumbers given = new();

    /// <summary>What counters must pass before a row is written, or a row with no number could take a later row's.</summary>
    public HighestNumbers? ToReserve => drawsNumbers && given.ByKey.Count > 0 ? given : null;

    private ObjectSchema Schema => columns.Schema;

    /// <returns>How many of the rows would create a record.</returns>
    public async Task<int> CheckAsync(IReadOnlyList<StagedRow> batch, CancellationToken cancellationToken)
    {
        var trials = await session.RehearseAsync(work => TryAsync(work, batch), cancellationToken).ConfigureAwait(false);
        foreach (var trial in trials)
        {
            Report(trial);
            NoteNumbers(trial);
        }

        return trials.Count(trial => trial.Row.Existing is null);
    }

    public void Dispose() => rowsByKey.Dispose();

    private async ValueTask<List<Trial>> TryAsync(UnitOfWork work, IReadOnlyList<StagedRow> batch)
    {
        var trials = new List<Trial>();
        foreach (var row in await batch.ReadEachAsync(row => writer.PlanAsync(work, row)).ConfigureAwait(false))
        {
            // The previous row was rolled back. Clear its pending ref checks, so that they are not blamed on this row.
            await work.SettleAsync().ConfigureAwait(false);
            var savepoint = work.Transaction.Writes.Savepoint;
            try
            {
                var id = (await writer.SaveAsync(work, row).ConfigureAwait(false)).Id;
                if (!row.NamesOtherRows)
                {
                    await work.SettleAsync().ConfigureAwait(false);
                }

                var saved = await work.UncheckedRows.FindAsync(Schema, id).ConfigureAwait(false);
                trials.Add(new Trial(row, KeysOf(work.Stored(Schema), saved!, row.Input), null) { Saved = saved });
            }
            catch (RelateException error) when (error is not (StoreUnavailableException or SchemaOutdatedException))
            {
                trials.Add(new Trial(row, [], error));
            }

            work.Transaction.Writes.RollBack(savepoint);
        }

        return trials;
    }

    /// <summary>The record's id and the keys of its unique rows, each with the attributes that it is made of.</summary>
    private static List<(string Key, string[] Fields)> KeysOf(StoredObject stored, StoredRecord record, RecordInput input) =>
    [
        .. from sequence in stored.Schema.Sequences
           where sequence.Per is not null && sequence.GroupOf(record).IsMissing && IsGiven(sequence.Attribute, input)
           select (Counters.KeyOf(sequence, record) + sequence.NumberOf(record), new[] { sequence.Attribute.Name }),

        // Each trial is taken back, so all the rows that bring no number of their own have drawn the same one.
        .. from index in stored.Indexes
           where index.IsUnique
           where index.Columns.All(column => column.Field.Type is not SequenceType || IsGiven(column.Field, input))
           from key in index.KeysOf(record)
           select (key, index.Columns.Select(column => column.Field.Name).ToArray()),
        (record.Id, [Field.Id.Name]),
    ];

    private static bool IsGiven(Field number, RecordInput input) => input.Numbers?.GetValueOrDefault(number).IsMissing is false;

    private void NoteNumbers(Trial trial)
    {
        foreach (var sequence in Schema.Sequences)
        {
            if (trial.Saved is { } saved && IsGiven(sequence.Attribute, trial.Row.Input))
            {
                given.Note(sequence, saved);
            }
            else
            {
                drawsNumbers = true;
            }
        }
    }

    private void Report(Trial trial)
    {
        var number = trial.Row.Number;
        switch (trial.Error)
        {
            case ForbiddenException forbidden:
                throw new ForbiddenException($"Row {number}: {forbidden.Message} Nothing was imported.", forbidden.Field);
            case RecordValidationException { Issues.Count: > 0 } invalid:
                invalid.Issues.ToList().ForEach(issue => issues.Add(number, columns.ColumnOf(issue.Path), issue.Message));
                break;
            case { } other:
                issues.Add(number, columns.ColumnOf(other.Field), other.Message);
                break;
        }

        foreach (var (key, fields) in trial.Keys)
        {
            if (rowsByKey.AddOrFind(key, number) is { } earlier)
            {
                var message = $"Row {earlier} has the same {string.Join(" and ", fields)}. Keep one of the two.";
                issues.Add(number, columns.ColumnOf(fields[0]), message);
                break;
            }
        }
    }

    private sealed record Trial(PlannedRow Row, List<(string Key, string[] Fields)> Keys, RelateException? Error)
    {
        public StoredRecord? Saved { get; init; }
    }
}
