using System.Text.Json;
using Relate.Engine;
using Relate.Events;
using Relate.Model;
using Relate.Users;

namespace Relate.Webhooks;

/// <summary>A workspace's outgoing webhooks. They carry whole records, so only an admin may see or change them.</summary>
internal sealed class OutgoingWebhookStore
{
    /// <summary>There is a limit because every write is matched against every webhook.</summary>
    public const int MaxWebhooks = 100;

    private const int MaxUrlLength = 2048;

    private readonly UnitOfWork work;
    private readonly TargetGuard guard;

    public OutgoingWebhookStore(UnitOfWork work, TargetGuard guard)
    {
        work.Access.RequireAdmin("manage webhooks");
        this.work = work;
        this.guard = guard;
    }

    public Query All { get; } = new(OutgoingWebhook.Schema, Filter.All);

    public async ValueTask<OutgoingWebhook> GetAsync(string id) =>
        new(await work.SystemRecords.FindAsync(OutgoingWebhook.Schema, id).ConfigureAwait(false)
            ?? throw new WebhookNotFoundException(id));

    /// <summary>Adds one from <c>{"url", "events"}</c>.</summary>
    public async ValueTask<OutgoingWebhook> CreateAsync(JsonElement json, string secret)
    {
        var draft = Read(json, work.SystemRecords.New(OutgoingWebhook.Schema)).With(OutgoingWebhook.SecretField, secret);
        if (work.Transaction.Count(OutgoingWebhook.Schema.Name) >= MaxWebhooks)
        {
            throw new RecordValidationException(null, $"A workspace can have {MaxWebhooks} webhooks. Delete one first.");
        }

        await AuditTrail.AddAsync(work, "webhook.created", draft.Id).ConfigureAwait(false);
        return new(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    public async ValueTask<OutgoingWebhook> UpdateAsync(string id, JsonElement json)
    {
        var draft = Read(json, new RecordDraft(OutgoingWebhook.Schema, (await GetAsync(id).ConfigureAwait(false)).Record));
        await AuditTrail.AddAsync(work, "webhook.updated", id).ConfigureAwait(false);
        return new(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>Audits a resumption. The pause itself is kept outside transactions, by <see cref="TargetHealth"/>.</summary>
    public async ValueTask<OutgoingWebhook> NoteResumedAsync(string id)
    {
        var webhook = await GetAsync(id).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, "webhook.resumed", id).ConfigureAwait(false);
        return webhook;
    }

    public async ValueTask DeleteAsync(string id)
    {
        var webhook = await GetAsync(id).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, "webhook.deleted", id).ConfigureAwait(false);
        await work.SystemRecords.DeleteAsync(OutgoingWebhook.Schema, webhook.Record).ConfigureAwait(false);
    }

    private RecordDraft Read(JsonElement json, RecordDraft draft) => InputNode.Read(json, node =>
    {
        node.HasOnly("url", "events");
        if (draft.Before is null || node["url"].Exists)
        {
            draft[OutgoingWebhook.UrlField] = ReadUrl(node["url"].Required());
        }

        if (draft.Before is null || node["events"].Exists)
        {
            draft[OutgoingWebhook.EventsField] = ReadPatterns(node["events"].Required());
            draft[OutgoingWebhook.FormerEventsField] = Value.Missing;
        }

        return draft;
    });

    private Value ReadUrl(InputNode node)
    {
        var url = node.Value(OutgoingWebhook.UrlField.Type);
        var objection = url.IsMissing ? null
            : url.Text.Length > MaxUrlLength ? $"This can be {MaxUrlLength} characters at most."
            : guard.ObjectionTo(new Uri(url.Text));
        if (objection is not null)
        {
            node.Fault(objection);
        }

        return url;
    }

    private Value ReadPatterns(InputNode node)
    {
        var known = work.Schema.Objects
            .SelectMany(_ => Enum.GetValues<ChangeKind>(), (schema, kind) => OutgoingWebhook.PatternsFor(schema.Name, kind))
            .SelectMany(patterns => patterns)
            .ToHashSet();
        var given = node.Items().Select(item => item.OneOf("event", known)).OfType<string>().Distinct().ToList();
        if (node.Json.ValueKind == JsonValueKind.Array && node.Json.GetArrayLength() == 0)
        {
            node.Fault("Name at least one event, such as \"*\".");
        }

        return Value.OfJson(JsonText.Write(writer => writer.WriteTexts(given)));
    }
}
