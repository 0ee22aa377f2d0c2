using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Relate.Http;

namespace Relate;

/// <summary>Serves an application's schema over HTTP.</summary>
public static class HttpApiRegistration
{
    /// <summary>Adds what <see cref="UseRelate"/> needs.</summary>
    /// <param name="builder">The application.</param>
    /// <param name="configure">Changes the settings after they have been read from the configuration.</param>
    public static RelateBuilder AddHttpApi(this RelateBuilder builder, Action<HttpApiOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.AddSettings<HttpApiOptions>(HttpApiOptions.Section, options => options.Faults());
        if (configure is not null)
        {
            builder.Services.Configure(configure);
        }

        builder.Services.AddOptions<WebhookOptions>()
            .Configure<IOptions<HttpApiOptions>>((webhooks, api) => webhooks.AllowsAnyTarget = api.Value.Open);
        builder.Services.AddRoutingCore().AddEdge();
        builder.Services.TryAddSingleton<SessionOpener>();
        builder.Services.TryAddSingleton<MemoryBudget>();
        builder.Services.TryAddSingleton(new ConsoleFiles(typeof(ConsoleFiles).Assembly));
        builder.Services.TryAddSingleton<ApiDescriber>();
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<ISecurityDescription, EntraSecurity>());
        return builder
            .AddAccess()
            .AddSettings<OpenApiSettings>(OpenApiSettings.Section, settings => settings.Faults())
            .AddRoutesOf(typeof(HttpApiRegistration).Assembly);
    }

    /// <summary>Answers every request under <c>/api</c> that no endpoint of the application has matched.</summary>
    public static IApplicationBuilder UseRelate(this IApplicationBuilder app)
    {
        ArgumentNullException.ThrowIfNull(app);
        return app.MapWhen(IsOurs, api =>
        {
            api.Use(Arrival.NoteAsync);
            api.Use(LeaveOuterRoute);
            api.Use(RequestTelemetry.InvokeAsync);
            api.UseEdge();
            api.UseEndpoints(MapRoutes);
        });
    }

    /// <summary>Adds each <see cref="IRouteGroup"/> that has registered itself in the assembly.</summary>
    internal static RelateBuilder AddRoutesOf(this RelateBuilder builder, Assembly assembly)
    {
        builder.Services.TryAddEnumerable(
            Registry.TypesOf<IRouteGroup>(assembly).Select(group => ServiceDescriptor.Singleton(typeof(IRouteGroup), group)));
        return builder;
    }

    /// <summary>The API comes before the application's fallback route, such as that of a single-page app.</summary>
    private static bool IsOurs(HttpContext context) =>
        context.Request.Path.StartsWithSegments(ApiRoutes.Root)
            && (context.GetEndpoint() is null || context.GetEndpoint().IsFallback());

    private static Task LeaveOuterRoute(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is not null)
        {
            context.SetEndpoint(null);
            context.Request.RouteValues.Clear();
        }

        return next(context);
    }

    private static void MapRoutes(IEndpointRouteBuilder endpoints)
    {
        var services = endpoints.ServiceProvider;
        var routes = new ApiRoutes(endpoints);
        foreach (var group in services.GetServices<IRouteGroup>())
        {
            group.Map(routes);
        }

        if (services.GetRequiredService<IOptions<HttpApiOptions>>().Value.MapRoutes is { } map)
        {
            OwnRoutes.Map(endpoints, routes.Prefix, map);
        }

        routes.MapNotFound();
    }
}
