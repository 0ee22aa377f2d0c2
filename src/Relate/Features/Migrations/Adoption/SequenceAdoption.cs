using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>Sets the counters of a new schema's sequences, in the transaction that adopts it.</summary>
internal static class SequenceAdoption
{
    /// <param name="work">Gives the stored schema and the new one.</param>
    /// <param name="migrated">The objects whose counters a data migration has worked out, and leaves to be replaced.</param>
    public static async ValueTask RunAsync(UnitOfWork work, IReadOnlyCollection<string> migrated)
    {
        var old = Sequence.DeclaredIn(work.Catalog.Stored.Objects.Values.Select(stored => stored.Schema))
            .ToDictionary(Counters.PrefixOf);
        var highest = new HighestNumbers();
        foreach (var sequence in Sequence.DeclaredIn(work.Schema.Objects).Where(next => !migrated.Contains(next.Origin.Name)))
        {
            if (old.Remove(Counters.PrefixOf(sequence), out var before) && CountsTheSame(before, sequence))
            {
                continue;
            }

            foreach (var member in sequence.Origin.Members.Where(member => HasAttribute(work, member, sequence)))
            {
                await foreach (var record in work.UncheckedRows.ScanAsync(member.Name).ConfigureAwait(false))
                {
                    highest.Note(sequence, record);
                }
            }
        }

        foreach (var gone in old.Values)
        {
            await foreach (var row in work.Transaction.ScanAllAsync(Counters.RangeOf(gone)).ConfigureAwait(false))
            {
                work.Transaction.Write(row.Key, row.Value, null);
            }
        }

        await highest.RaiseCountersAsync(work.Transaction).ConfigureAwait(false);
    }

    private static bool CountsTheSame(Sequence before, Sequence next) =>
        before.Per?.Type.Comparison == next.Per?.Type.Comparison
        && !next.Origin.Members.ExceptBy(before.Origin.Members.Select(member => member.Name), member => member.Name).Any();

    private static bool HasAttribute(UnitOfWork work, ObjectSchema member, Sequence sequence) =>
        work.Catalog.Stored.Objects.GetValueOrDefault(member.Name)?.Schema.Declares(sequence.Attribute.Name) is true;
}
