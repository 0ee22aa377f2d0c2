using Relate.Events;
using Relate.Model;

namespace Relate.Webhooks;

/// <summary>A URL that is told of a workspace's changes.</summary>
internal readonly record struct OutgoingWebhook(StoredRecord Record)
{
    public const string Everything = EventPatternsType.Everything;

    public static readonly Field UrlField = new("url", UrlType.Instance);
    public static readonly Field SecretField = new("secret", TextType.Instance);

    /// <summary>The patterns that migrations have renamed. Events that were waiting at the time keep their old names.</summary>
    public static readonly Field FormerEventsField = new("formerEvents", JsonType.Instance);

    public static readonly Field EventsField = new("events", new EventPatternsType(FormerEventsField));

    public static ObjectSchema Schema { get; } = new("_webhook", [UrlField, EventsField, SecretField, FormerEventsField])
    {
        IdPrefix = "wh",
        Indexes = [IndexDefinition.NewestFirst],
    };

    public string Id => Record.Id;

    public Uri Url => new(Record[UrlField].Text);

    public string Secret => Record[SecretField].Text;

    /// <summary>A webhook's name among the subscribers to events.</summary>
    public static string SubscriberOf(string id) => $"webhook:{id}";

    /// <summary>
    /// The patterns that match a change, such as <c>deal.created</c>, <c>deal.*</c>, <c>*.created</c> and <c>*</c>.
    /// </summary>
    public static string[] PatternsFor(string objectName, ChangeKind kind) =>
    [
        RecordChange.TypeOf(objectName, kind),
        $"{objectName}.{Everything}",
        RecordChange.TypeOf(Everything, kind),
        Everything,
    ];

    /// <summary>The changes that this webhook subscribes to. <c>party.*</c> also matches the objects that extend party.</summary>
    public IEnumerable<RecordChange> Heard(IEnumerable<RecordChange> changes, RelateSchema schema) =>
        Matching([.. PatternsIn(EventsField)], changes, schema);

    /// <summary>As <see cref="Heard"/>, for changes that were committed earlier, perhaps before an object was renamed.</summary>
    public IEnumerable<RecordChange> Owed(IEnumerable<RecordChange> changes, RelateSchema schema) =>
        Matching([.. PatternsIn(EventsField), .. PatternsIn(FormerEventsField)], changes, schema);

    /// <param name="state">How its target is failing, or null if it is not.</param>
    /// <param name="now">Decides whether a wait is over.</param>
    public byte[] ToJson(TargetState? state, DateTimeOffset now) => JsonText.WriteObject(Record, (writer, record) =>
    {
        var isWaiting = state?.NotBefore > now;
        record.WriteFields(writer, Field.Id, UrlField, EventsField, Field.CreatedAt, Field.UpdatedAt);
        writer.WriteString("status", state?.PausedAt is not null ? "paused" : isWaiting ? "waiting" : "active");
        if (state is not null)
        {
            writer.WriteNumber("failures", state.Failures);
            writer.WriteString("lastError", state.Error);
        }

        if (state?.PausedAt is { } pausedAt)
        {
            writer.WriteString("pausedAt", Instants.Format(pausedAt));
        }
        else if (isWaiting)
        {
            writer.WriteString("waitingUntil", Instants.Format(state!.NotBefore!.Value));
        }
    });

    private static IEnumerable<RecordChange> Matching(
        HashSet<string> patterns, IEnumerable<RecordChange> changes, RelateSchema schema) =>
        changes.Where(change => (schema.FindObject(change.Object)?.Lineage.Select(known => known.Name) ?? [change.Object])
            .Any(name => patterns.Overlaps(PatternsFor(name, change.Kind))));

    private IEnumerable<string> PatternsIn(Field field) =>
        Record[field].IsMissing ? [] : Record[field].ToElement().EnumerateArray().Select(item => item.GetString()!);
}
