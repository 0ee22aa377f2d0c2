using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Verification;

/// <summary>Finds the records whose numbers are above their counters, which a sequence would give again.</summary>
internal static class CounterAudit
{
    public static async ValueTask CheckAsync(
        Transaction snapshot, ObjectSchema schema, StoredRecord[] records, VerifyReport report)
    {
        foreach (var sequence in schema.Sequences)
        {
            var groups = records.GroupBy(record => Counters.KeyOf(sequence, record)).ToList();
            var counters = await groups.ReadEachAsync(group => Counters.ReadAsync(snapshot, group.Key)).ConfigureAwait(false);
            foreach (var (group, counter) in groups.Zip(counters))
            {
                foreach (var record in group.Where(record => sequence.NumberOf(record) > counter))
                {
                    report.LowCounters.Note(sequence, record);
                    var held = $"{record.Id} has the {sequence.Attribute} {sequence.NumberOf(record)}";
                    report.Add(schema.Name, [$"{held}, and its counter is at {counter}."]);
                }
            }
        }
    }
}
