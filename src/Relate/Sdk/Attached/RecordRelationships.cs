using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Relationships;
using Relate.Sdk;

namespace Relate;

/// <summary>A typed edge from one record to another. It is deleted with either.</summary>
public sealed class RecordRelationship
{
    private readonly Relationship stored;

    internal RecordRelationship(StoredRecord record) => stored = new Relationship(record);

    /// <summary>Names it for an update or a delete.</summary>
    public string Id => stored.Record.Id;

    /// <summary>The record that it starts at.</summary>
    public RecordRef From => RecordRef.Of(stored.From);

    /// <summary>Its type, such as <c>works_at</c>.</summary>
    public string Type => stored.Type;

    /// <summary>The record that it ends at.</summary>
    public RecordRef To => RecordRef.Of(stored.To);

    /// <summary>A JSON object of any shape.</summary>
    public JsonElement Attributes => stored.Attributes;

    /// <summary>When it was created.</summary>
    public DateTimeOffset CreatedAt => stored.Record.CreatedAt;
}

/// <summary>A workspace's relationships. Their attributes are given as any object that serializes to a JSON object.</summary>
public sealed class RecordRelationships
{
    private readonly RelateContext context;

    internal RecordRelationships(RelateContext context) => this.context = context;

    /// <summary>Joins two records.</summary>
    /// <exception cref="RefNotFoundException">One of them does not exist.</exception>
    public Task<RecordRelationship> CreateAsync(
        RecordRef from, string type, RecordRef to, object? attributes = null, CancellationToken cancellationToken = default) =>
        WriteAsync(
            new { from, to, type, attributes },
            (work, json) => new RelationshipStore(work).CreateAsync(json),
            cancellationToken);

    /// <summary>Joins two records unless they have a relationship of the type already, whose attributes are then set.</summary>
    /// <exception cref="RefNotFoundException">One of them does not exist.</exception>
    public Task<RecordRelationship> AttachAsync(
        RecordRef from, string type, RecordRef to, object? attributes = null, CancellationToken cancellationToken = default) =>
        WriteAsync(
            new { from, to, type, attributes },
            (work, json) => new Attachments(work).AttachAsync(NewRelationship.Read(json, work.Schema)),
            cancellationToken);

    /// <summary>Deletes the relationships of a type from one record to another, and says how many there were.</summary>
    public Task<int> DetachAsync(RecordRef from, string type, RecordRef to, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(to);
        return context.WriteAsync(
            work => new Attachments(work).DetachAsync(from.ToKey(work.Schema), type, to.ToKey(work.Schema)), cancellationToken);
    }

    /// <summary>Deletes the relationships from and to a record, or those of one type, and says how many there were.</summary>
    public Task<int> DetachAllAsync(RecordRef record, string? type = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(record);
        return context.WriteAsync(work => new Attachments(work).DetachAsync(record.ToKey(work.Schema), type), cancellationToken);
    }

    /// <summary>Relationships, newest first: all, or those that start or end at a record, or those of a type.</summary>
    public Task<RecordPage<RecordRelationship>> PageAsync(
        RecordRef? record = null,
        string? type = null,
        int limit = 100,
        string? cursor = null,
        CancellationToken cancellationToken = default) =>
        RecordPage<RecordRelationship>.ReadAsync(
            context,
            work => new RelationshipStore(work).QueryFor(record?.ToKey(work.Schema), type),
            new Paging(limit, Cursor: cursor),
            stored => new RecordRelationship(stored),
            cancellationToken);

    /// <summary>Sets the attributes that are given, and keeps the others.</summary>
    public Task<RecordRelationship> UpdateAsync(string id, object attributes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        return WriteAsync(attributes, (work, json) => new RelationshipStore(work).UpdateAsync(id, json), cancellationToken);
    }

    /// <summary>Deletes the relationship, and neither of its records.</summary>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        return context.WriteAsync(work => new RelationshipStore(work).DeleteAsync(id), cancellationToken);
    }

    private Task<RecordRelationship> WriteAsync(
        object input, Func<UnitOfWork, JsonElement, ValueTask<Relationship>> write, CancellationToken cancellationToken) =>
        context.WriteAsync(
            async work => new RecordRelationship(
                (await write(work, RecordJson.ToInput(input, work.Limits)).ConfigureAwait(false)).Record),
            cancellationToken);
}
