using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>A record's row as the migrations leave it.</summary>
/// <param name="Key">The record.</param>
/// <param name="Json">Null if it goes.</param>
internal readonly record struct StagedChange(RecordKey Key, byte[]? Json);

/// <summary>Works out all that the pending migrations would change, without changing it.</summary>
internal sealed class Outcome
{
    private readonly MigrationFaults faults;
    private readonly Pipeline pipeline;
    private readonly Census census;
    private readonly Conformer conformer;
    private readonly Func<KeyRange, IAsyncEnumerable<KeyedValue>> scan;

    /// <param name="work">Gives the schemas, the limits and the time. Nothing is read through it.</param>
    /// <param name="scan">Reads all the rows of a range.</param>
    public Outcome(UnitOfWork work, Func<KeyRange, IAsyncEnumerable<KeyedValue>> scan)
    {
        Scope = new MigrationScope(work);
        faults = new MigrationFaults(work.WorkspaceName);
        pipeline = new Pipeline(Scope, RecordsOf, faults, work.Now);
        census = new Census(Scope, pipeline);
        conformer = new Conformer(Scope, census, pipeline.Named, work.Limits, work.Now);
        Sequences = new MigratedSequences(pipeline, census, conformer);
        this.scan = scan;

        // A workspace with no records may be far newer than the migration, and never have had the object.
        foreach (var name in work.HasNoRecords() ? [] : pipeline.UnknownObjects)
        {
            var known = Scope.Catalog.Objects.Keys.Union(Scope.Schema.Objects.Select(schema => schema.Name));
            faults.Add(name, $"A step names this object, which there is not. {Quote.Suggestion(name, known)}");
        }

        IAsyncEnumerable<StoredRecord> RecordsOf(string name) =>
            scan(KeyRange.StartingWith(RowKeys.Records(name))).Select(row => new StoredRecord(row.Value));
    }

    public MigrationScope Scope { get; }

    public MigratedSequences Sequences { get; }

    /// <summary>By object, for those that change. It is complete once <see cref="ChangesAsync"/> has ended.</summary>
    public SortedDictionary<string, ChangeCount> Counts { get; } = new(StringComparer.Ordinal);

    /// <summary>Each row that changes, once. It can be read once, and means nothing unless it is read to its end.</summary>
    /// <exception cref="InvalidSchemaException">Records stand in the way. They are named.</exception>
    public async IAsyncEnumerable<StagedChange> ChangesAsync()
    {
        var examined = Scope.Examined.Select(Scope.Schema.FindObject).OfType<ObjectSchema>().ToList();
        pipeline.Named.NeedsUsers |= examined.Exists(schema => schema.Users.Count > 0);
        pipeline.Named.NeedsBlobs |= examined.SelectMany(schema => schema.Blobs).Any(field => field.Type.Item is FileType);
        await pipeline.Named.ReadAsync().ConfigureAwait(false);
        await census.TakeAsync().ConfigureAwait(false);
        await Sequences.TakeAsync(scan).ConfigureAwait(false);
        var objects = Scope.Examined.Select(name => (name, Scope.Schema.FindObject(name)))
            .Concat(Scope.Attached.Select(schema => (schema.Name, (ObjectSchema?)schema)));
        foreach (var (name, schema) in objects)
        {
            var changes = pipeline[name].SelectMany(record => ChangesOf(name, schema, record));
            await foreach (var change in changes.ConfigureAwait(false))
            {
                if (!faults.Any)
                {
                    yield return change;
                }
            }
        }

        faults.ThrowIfAny();
    }

    private IEnumerable<StagedChange> ChangesOf(string name, ObjectSchema? schema, MigrationRecord record)
    {
        var (key, isSystem) = (new RecordKey(name, record.Id), schema?.IsSystem is true);
        var stays = !record.IsRemoved && (isSystem ? !IsUnlinked(schema!, record) : census.Survives(key));

        // Delete the old row, unless a record of the same id will be written over it.
        if (record.Origin is { } origin && (isSystem ? !stays : !census.Survives(key with { Object = origin })))
        {
            Tally(origin, count => count with { Deleted = count.Deleted + 1 });
            yield return new StagedChange(key with { Object = origin }, null);
        }

        if (stays && !record.IsFaulty && Conform(name, schema, record) is { } after
            && (after != record.Stored || record.Origin != name))
        {
            Tally(name, count => record.Origin == name
                ? count with { Updated = count.Updated + 1 }
                : count with { Created = count.Created + 1 });
            yield return new StagedChange(key, after.Json);
        }
    }

    private StoredRecord? Conform(string name, ObjectSchema? schema, MigrationRecord record)
    {
        if (schema is null)
        {
            faults.Add(name, "It would still have records, and is not in the schema. Rename or drop it.");
            return null;
        }

        try
        {
            Sequences.Complete(schema, record);
            return conformer.Conform(schema, record);
        }
        catch (Exception error) when (Conformer.IsMisfit(error))
        {
            faults.Add(name, record, error.Message);
            return null;
        }
    }

    private bool IsUnlinked(ObjectSchema schema, MigrationRecord record) => Scope.Links.Any(link =>
        link.Holder == schema && (string?)record[link.Field.Name] is { } target && census.IsRemoved(RecordKey.Parse(target)));

    private void Tally(string name, Func<ChangeCount, ChangeCount> add) =>
        Counts[name] = add(Counts.GetValueOrDefault(name) ?? new());
}
