using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Activities;

/// <summary>Which activities are wanted. Each part that is given narrows them.</summary>
internal sealed record ActivityFilter(RecordKey? Subject, string? Type, DateTimeOffset? Before);

/// <summary>
/// Activities, as one caller may use them. Seeing an activity takes the right to see its record, and adding one takes the right
/// to update that record.
/// </summary>
internal readonly struct ActivityStore(UnitOfWork work)
{
    /// <summary>Adds one from <c>{"record", "type", "metadata", "occurredAt"}</c>.</summary>
    public async ValueTask<Activity> TrackAsync(JsonElement json)
    {
        var schema = work.Schema;
        var (subject, type, metadata, occurredAt) = InputNode.Read(json, node =>
        {
            node.HasOnly("record", "type", "metadata", "occurredAt");
            return (
                RecordKey.Read(node["record"], schema),
                node["type"].RequiredText(),
                node.Optional("metadata").Object(),
                node.Optional("occurredAt").Value(DateType.Instance));
        });
        var own = await work.Reader.RequireSeenAsync(subject, "record").ConfigureAwait(false);
        await work.Writer.RequireAsync(subject, Operation.Update).ConfigureAwait(false);

        var draft = work.SystemRecords.New(Activity.Schema)
            .With(Activity.SubjectField, own.ToString())
            .With(Activity.TypeField, type)
            .With(Activity.MetadataField, metadata.IsMissing() ? Value.OfJson("{}"u8) : Value.OfJson(metadata))
            .With(Activity.OccurredAtField, occurredAt.IsMissing ? work.Now : occurredAt);
        return new Activity(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>Latest first. Its records are read with <see cref="Activity"/>.</summary>
    public Query QueryFor(ActivityFilter filter)
    {
        var ofType = filter.Type is null ? Filter.All : Filter.Equal(Activity.TypeField, filter.Type);
        var terms = Filter.And(
            filter.Subject is { } subject
                ? Filter.And(work.Schema.LinksTo(subject, Activity.SubjectField), Filter.Unindexed(ofType))
                : ofType,
            filter.Before is { } before ? Filter.Compare(Activity.OccurredAtField, Comparator.Below, before) : Filter.All);
        return new Query(Activity.Schema, terms)
        {
            Order = Activity.Order,
            Sieve = work.Access.SeesEverything ? null : SeesAsync,
        };
    }

    /// <summary>
    /// Whether the caller may see an activity. A deleted deal has no owner to check, so its activities are shown only to those
    /// who may see every deal. Creating a new deal under the same id does not reveal the old one's activities.
    /// </summary>
    private async ValueTask<bool> SeesAsync(StoredRecord record)
    {
        var subject = new Activity(record).Subject;
        return work.Schema.FindObject(subject.Object) is { } schema
            && work.Access.Visible(schema) is var visible
            && visible != Filter.None
            && (visible == Filter.All
                || (await work.UncheckedRows.FindAsync(subject).ConfigureAwait(false) is { } current
                    && visible.Matches(current)
                    && current.CreatedAt <= record.CreatedAt));
    }
}
