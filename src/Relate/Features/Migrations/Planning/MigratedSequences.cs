using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>
/// Works out the counters of the objects that migrations concern. A counter follows its object and attributes through renames,
/// and moves past the numbers that the steps leave. Records that are left with no number get the next ones, oldest first.
/// </summary>
internal sealed class MigratedSequences(Pipeline pipeline, Census census, Conformer conformer)
{
    private readonly Dictionary<(RecordKey Record, string Attribute), long> given = [];

    /// <summary>Complete once <see cref="TakeAsync"/> has ended.</summary>
    public HighestNumbers Highest { get; } = new();

    private MigrationScope Scope => pipeline.Scope;

    /// <param name="scan">Reads all the rows of a range.</param>
    public async Task TakeAsync(Func<KeyRange, IAsyncEnumerable<KeyedValue>> scan)
    {
        var stored = Sequence.DeclaredIn(Scope.Catalog.Objects.Values.Select(known => known.Schema)).ToList();
        var examined = Scope.Schema.Objects.Where(schema => Scope.Examined.Contains(schema.Name));
        foreach (var sequence in Sequence.DeclaredIn(examined))
        {
            foreach (var old in stored.Where(old => Becomes(old, sequence)))
            {
                var (from, to) = (Counters.PrefixOf(old), Counters.PrefixOf(sequence));
                await foreach (var row in scan(Counters.RangeOf(old)).ConfigureAwait(false))
                {
                    Highest.Note(to + row.Key[from.Length..], Counters.ValueOf(row.Value));
                }
            }

            await ReadRecordsAsync(sequence).ConfigureAwait(false);
        }
    }

    /// <summary>Puts in the numbers that the record was given.</summary>
    public void Complete(ObjectSchema schema, MigrationRecord record)
    {
        foreach (var (_, attribute, _) in schema.Sequences)
        {
            if (given.TryGetValue((new RecordKey(schema.Name, record.Id), attribute.Name), out var number))
            {
                record[attribute.Name] = JsonValue.Create(number);
            }
        }
    }

    private bool Becomes(Sequence old, Sequence next) =>
        pipeline.FinalName(old.Origin.Name) == next.Origin.Name
        && pipeline.FinalField(old.Origin.Name, old.Attribute.Name) == next.Attribute.Name
        && (old.Per is null ? null : pipeline.FinalField(old.Origin.Name, old.Per.Name)) == next.Per?.Name;

    private async Task ReadRecordsAsync(Sequence sequence)
    {
        List<(string CreatedAt, RecordKey Record, string Counter)> unnumbered = [];
        foreach (var schema in sequence.Origin.Members)
        {
            await foreach (var record in pipeline[schema.Name].Where(record => record.IsLive).ConfigureAwait(false))
            {
                var key = new RecordKey(schema.Name, record.Id);
                if (!census.Survives(key) || CounterOf(sequence, schema, record) is not { } counter)
                {
                    continue;
                }

                var type = sequence.Attribute.Type;
                if (record[sequence.Attribute.Name] is not { } held)
                {
                    unnumbered.Add(($"{record[Field.CreatedAt.Name]}", key, counter));
                }
                else if (type.TryParse(held.ToJsonString(), out var number) && type.Allows(number))
                {
                    Highest.Note(counter, number.Int64);
                }
            }
        }

        foreach (var (_, record, counter) in unnumbered.OrderBy(waiting => waiting.CreatedAt, StringComparer.Ordinal))
        {
            given[(record, sequence.Attribute.Name)] = Highest.TakeNext(counter);
        }
    }

    /// <returns>Null if the record does not fit the schema, which is reported when it is conformed.</returns>
    private string? CounterOf(Sequence sequence, ObjectSchema schema, MigrationRecord record)
    {
        try
        {
            var group = sequence.Per is null ? Value.Missing : sequence.GroupOf(conformer.ValueOf(schema, sequence.Per, record));
            return Counters.KeyOf(sequence, group);
        }
        catch (Exception error) when (Conformer.IsMisfit(error))
        {
            return null;
        }
    }
}
