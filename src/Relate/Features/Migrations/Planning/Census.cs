using System.Text.Json;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>Works out which records will exist after the migrations. Removals cascade, as deletes do.</summary>
internal sealed class Census(MigrationScope scope, Pipeline pipeline)
{
    private readonly HashSet<RecordKey> living = [];

    /// <summary>Each removed record, under its own object and under each that it extends.</summary>
    private readonly HashSet<RecordKey> removed = [];

    private readonly Dictionary<RecordKey, List<RecordKey>> cascades = [];

    public async Task TakeAsync()
    {
        var doomed = new Queue<RecordKey>();
        foreach (var name in scope.Examined.Concat(scope.Targets))
        {
            await foreach (var record in pipeline[name].ConfigureAwait(false))
            {
                if (record.IsRemoved)
                {
                    doomed.Enqueue(new RecordKey(name, record.Id));
                }
                else
                {
                    Count(name, record);
                }
            }
        }

        while (doomed.TryDequeue(out var gone))
        {
            // A later step may have made a record of the same id, which then takes its place.
            foreach (var key in scope.Lineage(gone.Object).Select(name => gone with { Object = name }).Where(key => !Exists(key)))
            {
                removed.Add(key);
                foreach (var holder in (cascades.GetValueOrDefault(key) ?? []).Where(living.Remove))
                {
                    doomed.Enqueue(holder);
                }
            }
        }

        cascades.Clear();
    }

    public bool Survives(RecordKey key) => living.Contains(key);

    /// <summary>Whether the object, or one that extends it, will have a record of this id.</summary>
    public bool Exists(RecordKey key) =>
        scope.Schema.FindObject(key.Object)?.Members.Any(member => living.Contains(key with { Object = member.Name })) is true;

    public bool IsRemoved(RecordKey key) => removed.Contains(key);

    /// <summary>
    /// The record that a value of a ref names. A polymorphic one spells out an object, which may have been renamed.
    /// </summary>
    /// <returns>Null if the value could name none.</returns>
    public RecordKey? TargetOf(ReferenceType reference, Value value) =>
        value.Kind != ValueKind.Text ? null
        : reference is RefType ? reference.KeyOf(value)
        : value.Text.Contains('/') && RecordKey.Parse(value) is var key ? key with { Object = pipeline.FinalName(key.Object) }
        : null;

    private void Count(string name, MigrationRecord record)
    {
        var (key, schema) = (new RecordKey(name, record.Id), scope.Schema.FindObject(name));
        if ((schema is { IsInFamily: true } && Exists(key with { Object = schema.Root.Name })) || !living.Add(key))
        {
            pipeline.Faults.Add(name, record, $"Two records of {schema?.Root.Name ?? name} would have this id.");
        }

        var refs = scope.Examined.Contains(name) ? schema?.Attributes : null;
        foreach (var attribute in (refs ?? []).Where(attribute => attribute.Reference?.OnDelete == OnDelete.Cascade))
        {
            var text = record[attribute.Name]?.GetValueKind() == JsonValueKind.String ? (string?)record[attribute.Name] : null;
            if (TargetOf(attribute.Reference!, text) is { } target && !cascades.TryAdd(target, [key]))
            {
                cascades[target].Add(key);
            }
        }
    }
}
