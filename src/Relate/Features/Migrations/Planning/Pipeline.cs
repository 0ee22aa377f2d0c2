using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// Each object's records as the steps so far would leave them. Nothing is held: a stream reads the stored records and takes
/// them through its steps each time that it is asked, so the outcome is known in full before anything is written.
/// </summary>
internal sealed class Pipeline
{
    private readonly Func<string, IAsyncEnumerable<StoredRecord>> scan;
    private readonly DateTimeOffset now;
    private readonly Dictionary<string, IAsyncEnumerable<MigrationRecord>> streams = [];
    private readonly List<(string From, string To)> renames = [];

    /// <summary>Each with its object, as that was called after the first <c>Renames</c> of <see cref="renames"/>.</summary>
    private readonly List<(string Object, int Renames, string From, string To)> fieldRenames = [];
    private readonly HashSet<string> retired = [];
    private readonly HashSet<string> populated;

    public Pipeline(
        MigrationScope scope, Func<string, IAsyncEnumerable<StoredRecord>> scan, MigrationFaults faults, DateTimeOffset now)
    {
        (Scope, this.scan, this.now, Faults) = (scope, scan, now, faults);
        populated = [.. scope.Populated];
        Named = new NamedThings(scan);
        SavedPaths = new SavedPaths(this);
        foreach (var migration in scope.Pending)
        {
            foreach (var (position, step) in migration.Steps.Index())
            {
                Step = $"{migration.Name}, step {position + 1} ({step.Description})";
                step.Apply(this);
            }
        }

        SavedPaths.Apply();
    }

    public MigrationFaults Faults { get; }

    public NamedThings Named { get; }

    public SavedPaths SavedPaths { get; }

    /// <summary>Names the step that is being added, for the messages of its faults.</summary>
    public string Step { get; } = "";

    public MigrationScope Scope { get; }

    /// <summary>The names that neither schema has, and that no step does away with.</summary>
    public IEnumerable<string> UnknownObjects =>
        Scope.Named.Where(name => !Scope.VersionsOf(name).Any() && !retired.Contains(name));

    public IAsyncEnumerable<MigrationRecord> this[string name]
    {
        get => streams.GetValueOrDefault(name) ?? scan(name).Select(stored => new MigrationRecord(stored, name));
        set => streams[name] = value;
    }

    public List<string> Family(string name) => [.. Scope.Family(name)];

    /// <summary>Whether the two are the same object, or one extends the other.</summary>
    public bool AreKin(string one, string other) =>
        Scope.Family(other).Concat(Scope.Lineage(other)).Intersect([one, FinalName(one)]).Any();

    /// <summary>The field in which the record holds an uploaded file, under the name that earlier steps left it with.</summary>
    public string? FileFieldOf(MigrationRecord record)
    {
        var attributes = record.Origin is { } origin ? Scope.Catalog.Objects.GetValueOrDefault(origin)?.Schema.Blobs : null;
        var held = (attributes ?? []).SelectMany(attribute => record.Stored!.ItemsOf(attribute)).ToList();
        return record.Fields.FirstOrDefault(field => held.Exists(value => Names(record[field]!, value)));

        static bool Names(JsonNode node, Value value) => node is JsonArray items
            ? items.Any(item => item is not null && Names(item, value))
            : (node is JsonObject file && value.IsObject() ? file[NamedFile.HashKey] : node)?.ToString()
                == FileType.Instance.Comparable(value).Text;
    }

    /// <summary>What an object that the stored data names is called after the last step.</summary>
    public string FinalName(string name) => NameAfter(renames.Count, name);

    /// <summary>What a field of an object that the stored data names is called after the last step.</summary>
    public string FinalField(string name, string field) => fieldRenames
        .Where(rename => rename.Object == NameAfter(rename.Renames, name))
        .Aggregate(field, (called, rename) => called == rename.From ? rename.To : called);

    public void NoteRenamedField(string name, string field, string to) => fieldRenames.Add((name, renames.Count, field, to));

    /// <summary>Changes each live record. If the change throws, that is the record's fault.</summary>
    public void Change(string name, Action<MigrationRecord> change)
    {
        var step = Step;
        this[name] = this[name].Select(record =>
        {
            try
            {
                if (record.IsLive)
                {
                    change(record);
                }
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                Faults.Add(name, record, $"{step}: {error.Message}");
            }

            return record;
        });
    }

    public void ChangeFamily(string name, Action<MigrationRecord> change) =>
        Family(name).ForEach(member => Change(member, change));

    public void RemoveWhere(string name, Func<MigrationRecord, bool> goes) => Change(name, record =>
    {
        if (goes(record))
        {
            record.Remove();
        }
    });

    public void Rename(string name, string to)
    {
        var records = this[name];
        this[name] = AsyncEnumerable.Empty<MigrationRecord>();
        this[to] = this[to].Concat(records);
        renames.Add((name, to));
        if (populated.Contains(name))
        {
            populated.Add(to);
        }

        Retire(name);
    }

    public void Retire(string name)
    {
        retired.Add(name);
        populated.Remove(name);
    }

    /// <summary>Whether an object of this name has stored records after the steps that have been added so far.</summary>
    public bool HasRecords(string name) => populated.Contains(name);

    /// <summary>Whether the new schema has the object, and not merely another that was renamed to its name.</summary>
    public bool Keeps(string name) => Scope.Schema.FindObject(name) is not null && !renames.Exists(rename => rename.To == name);

    /// <summary>Faults the fields that neither schema declares and no record has, if there are records at all.</summary>
    public void RequireFields(string name, IEnumerable<string> fields)
    {
        var declared = Family(name).Append(FinalName(name)).SelectMany(Scope.VersionsOf).SelectMany(schema => schema.FieldNames)
            .ToList();
        var (doubtful, step) = (fields.Except(declared).ToList(), Step);
        this[name] = doubtful.Count == 0 ? this[name] : WatchAsync(this[name]);

        async IAsyncEnumerable<MigrationRecord> WatchAsync(IAsyncEnumerable<MigrationRecord> records)
        {
            List<string>? unseen = null;
            await foreach (var record in records.ConfigureAwait(false))
            {
                (unseen ??= [.. doubtful]).RemoveAll(field => record[field] is not null);
                yield return record;
            }

            foreach (var field in unseen ?? [])
            {
                Faults.Add(name, $"{step}: No {name} has a {Quote.Text(field)}. {Quote.Suggestion(field, declared.Distinct())}");
            }
        }
    }

    /// <summary>
    /// A new record. One with no id gets one that follows from <paramref name="seed"/>, the same at each reading.
    /// </summary>
    public MigrationRecord Make(string name, JsonObject json, string seed)
    {
        var id = json[Field.Id.Name]?.ToString() ?? DerivedId(Scope.Schema.FindObject(FinalName(name))?.IdPrefix, seed);
        var record = new MigrationRecord(id, MigrationRecord.Copy(json)!.AsObject(), now);
        if (!RecordIds.IsValid(id))
        {
            Faults.Add(name, record, $"Its id must be {RecordIds.Expected}.");
        }

        return record;
    }

    private string NameAfter(int count, string name) =>
        renames.Take(count).Aggregate(name, (called, rename) => called == rename.From ? rename.To : called);

    private static string DerivedId(string? prefix, string seed)
    {
        var id = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(seed)).AsSpan(0, 16));
        return prefix is null ? $"{id}" : $"{prefix}_{id}";
    }
}
