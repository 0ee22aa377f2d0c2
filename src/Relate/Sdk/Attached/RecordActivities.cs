using System.Text.Json;
using Relate.Activities;
using Relate.Engine;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>Something that happened to a record. It never changes, and it outlives the record.</summary>
public sealed class RecordActivity
{
    private readonly StoredRecord stored;

    internal RecordActivity(StoredRecord stored) => this.stored = stored;

    /// <summary>Tells it from all other activities.</summary>
    public string Id => stored.Id;

    /// <summary>The record that it happened to.</summary>
    public RecordRef Record => RecordRef.Of(new Activity(stored).Subject);

    /// <summary>Its type, such as <c>stage_changed</c>.</summary>
    public string Type => stored[Activity.TypeField].Text;

    /// <summary>A JSON object of any shape.</summary>
    public JsonElement Metadata => stored[Activity.MetadataField].ToElement();

    /// <summary>When it happened.</summary>
    public DateTimeOffset OccurredAt => stored[Activity.OccurredAtField].Date;

    /// <summary>When it was tracked.</summary>
    public DateTimeOffset CreatedAt => stored.CreatedAt;
}

/// <summary>A workspace's activities.</summary>
public sealed class RecordActivities
{
    private readonly RelateContext context;

    internal RecordActivities(RelateContext context) => this.context = context;

    /// <summary>Notes what happened to a record, now unless a time is given. Metadata must serialize to a JSON object.</summary>
    /// <exception cref="RefNotFoundException">The record does not exist.</exception>
    public Task<RecordActivity> TrackAsync(
        RecordRef record,
        string type,
        object? metadata = null,
        DateTimeOffset? occurredAt = null,
        CancellationToken cancellationToken = default) =>
        context.WriteAsync(
            async work =>
            {
                var input = RecordJson.ToInput(new { record, type, metadata, occurredAt }, work.Limits);
                return new RecordActivity((await new ActivityStore(work).TrackAsync(input).ConfigureAwait(false)).Record);
            },
            cancellationToken);

    /// <summary>Activities, latest first. A record, a type and a time that they occurred before each narrow them.</summary>
    public async Task<RecordPage<RecordActivity>> PageAsync(
        RecordRef? record = null,
        string? type = null,
        DateTimeOffset? before = null,
        int limit = 100,
        string? cursor = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        var paging = new Paging(limit, Cursor: cursor);
        var blobs = context.Session.Engine.Blobs;
        var page = await context.ReadAsync(
            work => new Timeline(work, blobs, new ActivityFilter(record?.ToKey(work.Schema), type, before)).PageAsync(paging),
            cancellationToken).ConfigureAwait(false);
        return RecordPage<RecordActivity>.Of(page, stored => new RecordActivity(stored));
    }
}
