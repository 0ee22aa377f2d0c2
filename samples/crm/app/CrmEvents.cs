using System.Text.Json;
using Relate;

namespace Crm;

/// <summary>What the CRM does by itself. The same call works in a function app.</summary>
public static class CrmEvents
{
    /// <summary>Adds a hook for won deals, and takes sign-ups at <c>POST /api/webhooks/signups</c>.</summary>
    public static RelateBuilder AddCrmEvents(this RelateBuilder relate) => relate
        .AddHooks(hooks => hooks.For<Deal>().OnUpdated("promote-owner", PromoteOwnerAsync))
        .AddWebhookSource("signups", WebhookScheme.StandardWebhooks, SignUpAsync);

    /// <summary>A hook may run twice, so it sets a value and does not count up.</summary>
    private static async Task PromoteOwnerAsync(RecordUpdated<Deal> e, CancellationToken cancellationToken)
    {
        if (e.Changed(deal => deal.Stage) && e.Record is { Stage: "won", Owner: { } owner })
        {
            await e.Database.Set<Person>().UpdateAsync(owner, person => person with { Tier = "vip" }, cancellationToken);
        }
    }

    private static Task SignUpAsync(IncomingWebhook webhook, CancellationToken cancellationToken)
    {
        var form = webhook.ReadJson().Deserialize<SignUp>(JsonSerializerOptions.Web)!;
        return webhook.CommitAsync(
            async tx =>
            {
                var person = await tx.Set<Person>().UpsertAsync(new() { Email = form.Email, Name = form.Name });
                await tx.Set<Person>().UpdateAsync(person with { Tier = person.Tier ?? "trial" });
                await tx.Activities.TrackAsync(person, "signed_up");
            },
            cancellationToken);
    }

    private sealed record SignUp(string Email, string? Name);
}
