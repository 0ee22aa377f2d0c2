using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Sdk;

namespace Relate;

/// <summary>Gives an application its hooks.</summary>
public static class HookRegistration
{
    /// <summary>Adds hooks at start-up. Later, <see cref="RelateHooks"/> can be had from the application's services.</summary>
    public static RelateBuilder AddHooks(this RelateBuilder builder, Action<RelateHooks> add)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(add);
        builder.Services.AddSingleton(new Setup(add));
        return builder;
    }

    internal static RelateBuilder AddHookServices(this RelateBuilder builder)
    {
        builder.Services.TryAddSingleton(services =>
        {
            var hooks = new RelateHooks(services.GetRequiredService<RelateSchema>());
            foreach (var setup in services.GetServices<Setup>())
            {
                setup.Add(hooks);
            }

            return hooks;
        });
        return builder.AddChangeSubscribers<AfterHooks>();
    }

    private sealed record Setup(Action<RelateHooks> Add);
}
