using Relate.Engine;
using Relate.Events;
using Relate.Model;

namespace Relate.Webhooks;

/// <summary>
/// Makes deliveries for the outgoing webhooks. A transaction's tag lists the webhooks that it matched when it committed, so a
/// new webhook gets every later change and no earlier one.
/// </summary>
internal sealed class OutgoingWebhooks(WebhookClient client, RelateSchema schema) : IChangeSubscribers
{
    private const char Separator = ' ';

    public string Tag => "webhooks";

    /// <remarks>The count is in the head, and the webhooks themselves stay in the cache until one changes.</remarks>
    public ValueTask<string?> TagAsync(UnitOfWork work) =>
        work.Transaction.Count(OutgoingWebhook.Schema.Name) == 0 ? default : FindInterestedAsync(work);

    public async ValueTask<IEnumerable<Delivery>> DeliveriesAsync(
        TaggedTransaction transaction, CancellationToken cancellationToken)
    {
        var ids = transaction.Tag.Split(Separator);
        var webhooks = await transaction.Session.ReadAsync(ReadAllAsync, cancellationToken).ConfigureAwait(false);
        return from webhook in webhooks
               where ids.Contains(webhook.Id)
               from whole in webhook.Owed(transaction.Changes, schema)
               let eventId = transaction.EventIdOf(whole)
               let change = WithoutSecrets(whole)
               select new Delivery(
                   eventId,
                   change.Type,
                   change.Record.Id,
                   OutgoingWebhook.SubscriberOf(webhook.Id),
                   (attempt, token) => client.SendAsync(
                       transaction.Session, webhook, new(eventId, change.Type, BodyOf(change, transaction.At), attempt), token))
               {
                   HasTarget = true,
               };
    }

    public static ValueTask<List<OutgoingWebhook>> ReadAllAsync(UnitOfWork work) =>
        work.SystemRecords.MatchAsync(OutgoingWebhook.Schema, Filter.All)
            .Select(record => new OutgoingWebhook(record)).ToListAsync();

    private static async ValueTask<string?> FindInterestedAsync(UnitOfWork work)
    {
        var changes = RecordChange.Among(work.Transaction.Writes.ToList()).DistinctBy(change => change.Type).ToList();
        if (changes.Count == 0)
        {
            return null;
        }

        var interested = (await ReadAllAsync(work).ConfigureAwait(false)).FindAll(hook => hook.Heard(changes, work.Schema).Any());
        return interested.Count == 0 ? null : string.Join(Separator, interested.Select(webhook => webhook.Id));
    }

    /// <summary>Leaves out the attributes that the API never shows, even to an admin, such as write-only ones.</summary>
    private RecordChange WithoutSecrets(RecordChange change) =>
        SecretsOf(change.Object) is { Count: > 0 } secrets
            ? change with
            {
                Before = change.Before?.Keeping(name => !secrets.Contains(name)),
                After = change.After?.Keeping(name => !secrets.Contains(name)),
            }
            : change;

    /// <summary>
    /// An event may have waited while its object was renamed. The schema cannot say which object that is today, so every name
    /// that is secret in any object is left out.
    /// </summary>
    private IReadOnlySet<string> SecretsOf(string objectName) =>
        schema.FindObject(objectName)?.NeverShown ?? schema.Objects.SelectMany(declared => declared.NeverShown).ToHashSet();

    private static byte[] BodyOf(RecordChange change, DateTimeOffset at) => JsonText.WriteObject(writer =>
    {
        writer.WriteString("type", change.Type);
        writer.WriteString("timestamp", Instants.Format(at));
        writer.WriteStartObject("data");
        writer.WriteString("id", change.Record.Id);
        if (change.After is { } record)
        {
            writer.WriteJson("record", record.Json);
        }

        if (change.Kind == ChangeKind.Updated)
        {
            writer.WriteJson("changes", change.Changes());
            writer.WriteJson("previous", change.Previous());
        }

        writer.WriteEndObject();
    });
}
