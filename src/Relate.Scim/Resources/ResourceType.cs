using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;

namespace Relate.Scim;

/// <summary>Users or groups: how they are read and written. Whether the caller may is not checked here.</summary>
internal abstract class ResourceType(string name, ObjectSchema schema)
{
    public static ResourceType Users { get; } = new UserType();

    public static ResourceType Groups { get; } = new GroupType();

    public static IReadOnlyList<ResourceType> All { get; } = [Users, Groups];

    public string Name => name;

    public string Endpoint => $"/{name}s";

    public ObjectSchema Records => schema;

    public abstract AttributeDefinition Definition { get; }

    /// <summary>The one attribute that each must have, and no two may share.</summary>
    public AttributeDefinition NameAttribute => Definition.Parts.First(part => part.IsUnique);

    /// <summary>Where the resource shows its memberships: <c>groups.value</c> or <c>members.value</c>.</summary>
    public abstract string LinkPath { get; }

    public async ValueTask<StoredRecord> GetAsync(SystemRecords records, string id) =>
        await records.FindAsync(schema, id) ?? throw ScimException.NotFound($"There is no {name} with the id {Quote.Text(id)}.");

    /// <summary>For users, the ids of the members of the given group. For groups, the ids of the given user's groups.</summary>
    public abstract ValueTask<List<string>> LinkedToAsync(SystemRecords records, string otherId);

    public abstract ValueTask<string> VersionAsync(UnitOfWork work, StoredRecord record);

    /// <param name="work">The transaction.</param>
    /// <param name="before">Null to create one.</param>
    /// <param name="edits">The changes.</param>
    /// <param name="isWhole">True if the edits are all that the resource is to have.</param>
    public abstract ValueTask<StoredRecord> SaveAsync(UnitOfWork work, StoredRecord? before, List<Edit> edits, bool isWhole);

    public abstract ValueTask DeleteAsync(UnitOfWork work, StoredRecord record);

    /// <summary>The resource as SCIM shows it. What takes further reads is there only if the view needs it.</summary>
    public async ValueTask<JsonObject> ShowAsync(UnitOfWork work, StoredRecord record, ResourceView view)
    {
        var json = ResourceRecords.AttributesOf(record);
        var extensions = Definition.Parts.Where(part => part.IsExtension && json.ContainsKey(part.Name));
        json.Insert(0, "schemas", ScimReplies.Texts(extensions.Prepend(Definition).Select(used => used.Name)));
        json.Insert(1, "id", record.Id);
        await AddLinkedAsync(work, record, view, json);
        json["meta"] = new JsonObject
        {
            ["resourceType"] = name,
            ["created"] = Instants.Format(record.CreatedAt),
            ["lastModified"] = view.Needs("meta.lastModified") ? Instants.Format(await LastModifiedAsync(work, record)) : null,
            ["location"] = LocationOf(view.Root, record.Id),
            ["version"] = view.Needs("meta.version") ? await VersionAsync(work, record) : null,
        };
        return json;
    }

    public async ValueTask<JsonObject> ShowAsync(
        UnitOfWork work, StoredRecord record, string root, AttributeSelection selection) =>
        selection.Trim(await ShowAsync(work, record, new ResourceView(root, selection.Shows)));

    public string LocationOf(string root, string id) => $"{root}{Endpoint}/{id}";

    protected virtual ValueTask<DateTimeOffset> LastModifiedAsync(UnitOfWork work, StoredRecord record) => new(record.UpdatedAt);

    /// <summary>Adds the attributes that are kept in other records.</summary>
    protected abstract ValueTask AddLinkedAsync(UnitOfWork work, StoredRecord record, ResourceView view, JsonObject json);

    /// <summary>Checks that the attributes have a name which no other resource has.</summary>
    /// <returns>The key to store it under.</returns>
    protected async ValueTask<string> RequireNameAsync(
        SystemRecords records, StoredRecord? before, JsonObject attributes, bool isWhole)
    {
        var given = (string?)attributes[NameAttribute.Name];
        if (string.IsNullOrWhiteSpace(given))
        {
            throw given is null && !isWhole
                ? ScimException.Mutability($"{NameAttribute.Name} is required, so it cannot be removed.")
                : ScimException.InvalidValue($"A {name} needs a {NameAttribute.Name}.");
        }

        // An unchanged name keeps its key. Version 0.1 may have stored two names that count as equal, and both must stay
        // editable.
        var keys = UniqueNames.StoredKeysOf(given);
        if (before?[ResourceRecords.NameKey].Text is { } held && keys.Contains(held))
        {
            return held;
        }

        var namesakes = records.MatchAsync(schema, Filter.In(ResourceRecords.NameKey, keys.Select(key => (Value)key)));
        return await namesakes.AnyAsync()
            ? throw new DuplicateRecordException($"Another {name} has the {NameAttribute.Name} {Quote.Text(given)}.")
            : UniqueNames.KeyOf(given);
    }

    protected static RecordDraft Onto(RecordDraft draft, string nameKey, JsonObject attributes) => draft
        .With(ResourceRecords.NameKey, nameKey)
        .With(ResourceRecords.ExternalId, (string?)attributes[CommonAttributes.ExternalId])
        .With(ResourceRecords.Attributes, Value.OfJson(JsonText.Write(writer => attributes.WriteTo(writer))));
}
