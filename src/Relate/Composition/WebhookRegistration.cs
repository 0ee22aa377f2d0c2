using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Events;
using Relate.Sdk;
using Relate.Webhooks;

namespace Relate;

/// <summary>Lets an application take webhooks from other systems.</summary>
public static class WebhookRegistration
{
    /// <summary>
    /// Takes signed webhooks at <c>POST /webhooks/{name}</c>, and runs the handler for each until it succeeds. The secret
    /// is the setting <c>Relate:Webhooks:Sources:{name}:Secret</c>.
    /// </summary>
    public static RelateBuilder AddWebhookSource(
        this RelateBuilder builder, string name, WebhookScheme scheme, Func<IncomingWebhook, CancellationToken, Task> handler)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(handler);
        if (!name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter is '-' or '_'))
        {
            throw new ArgumentException($"{Quote.Text(name)} cannot name a source. Use a-z, 0-9, - and _.", nameof(name));
        }

        builder.Services.AddSingleton(new WebhookSource(name, scheme, handler));
        return builder;
    }

    /// <summary>Takes signed webhooks at <c>POST /webhooks/{name}</c> for a class that dependency injection makes.</summary>
    public static RelateBuilder AddWebhookSource<THandler>(this RelateBuilder builder, string name, WebhookScheme scheme)
        where THandler : class, IHook<IncomingWebhook> =>
        builder.AddWebhookSource(name, scheme, (hook, token) => HookClass.RunAsync(typeof(THandler), hook.Services, hook, token));

    internal static RelateBuilder AddWebhooks(this RelateBuilder builder)
    {
        builder.Services.TryAddSingleton<HostResolver>(System.Net.Dns.GetHostAddressesAsync);
        builder.Services.TryAddSingleton<TargetGuard>();
        builder.Services.TryAddSingleton<WebhookClient>();
        return builder
            .AddSettings<WebhookOptions>(WebhookOptions.Section, options => options.Faults())
            .AddSystemObjects(Receipts.Schema, OutgoingWebhook.Schema)
            .AddAmong<ISubscribers, Inbox>()
            .AddChangeSubscribers<OutgoingWebhooks>()
            .AddChore<WebhookExpiry>("expire webhook leases and delivery logs", expiry => expiry.RunAsync);
    }
}
