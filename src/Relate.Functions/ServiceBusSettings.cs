using Azure.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.AzureServices;
using Relate.Storage;

namespace Relate.Functions;

/// <summary>Reads the trigger's connection as the Functions host does, so that both ends use one queue.</summary>
internal static class ServiceBusSettings
{
    public const string Connection = "RelateServiceBus";

    /// <summary>With no connection, events stay on the stored queue.</summary>
    public static void AddEventTriggers(this IServiceCollection services, IConfiguration configuration)
    {
        services.TryAddSingleton<BrokerConsumer>();
        services.TryAddSingleton<DeadLetters>();
        services.Configure<EventOptions>(events => events.HasOwnTimer = true);

        var section = configuration.GetSection(Connection);
        if ((section.Value ?? configuration.GetConnectionString(Connection)) is { Length: > 0 } connectionString)
        {
            services.Replace(ServiceDescriptor.Singleton<IEventQueue>(_ => new ServiceBusQueue(connectionString)));
        }
        else if (section["fullyQualifiedNamespace"] is { Length: > 0 } host)
        {
            var identity = new DefaultAzureCredentialOptions();
            identity.ManagedIdentityClientId = section["clientId"] ?? identity.ManagedIdentityClientId;
            services.Replace(
                ServiceDescriptor.Singleton<IEventQueue>(_ => new ServiceBusQueue(host, new DefaultAzureCredential(identity))));
        }
    }
}
