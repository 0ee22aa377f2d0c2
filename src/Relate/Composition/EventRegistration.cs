using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Events;
using Relate.Storage;

namespace Relate;

internal static class EventRegistration
{
    public static RelateBuilder AddEvents(this RelateBuilder builder)
    {
        var services = builder.Services;
        services.TryAddSingleton<StoredQueue>();
        services.TryAddSingleton<IEventQueue>(provider => provider.GetRequiredService<StoredQueue>());
        services.TryAddSingleton<EventSender>();
        services.TryAddSingleton<Subscriptions>();
        services.TryAddSingleton<Relay>();
        services.TryAddSingleton<PendingRelays>();
        services.TryAddSingleton<HostlessDelivery>();
        services.TryAddSingleton<HeldEvents>();
        services.TryAddSingleton<TargetHealth>();
        services.TryAddSingleton<DeliverySlots>();
        services.TryAddSingleton<DeliveryRunner>();
        services.TryAddSingleton<DeliveryPass>();
        services.TryAddSingleton<Dispatcher>();
        services.TryAddSingleton<FailedEvents>();
        services.TryAddSingleton<QueuePump>();
        services.TryAddSingleton<Sweeper>();
        services.AddHostedService<EventWorker>();
        return builder.AddSettings<EventOptions>(EventOptions.Section, options => options.Faults());
    }

    public static RelateBuilder AddChangeSubscribers<T>(this RelateBuilder builder)
        where T : class, IChangeSubscribers => builder.AddAmong<IChangeSubscribers, T>().AddAmong<ISubscribers, T>();
}
