using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Relate.Functions;
using Relate.Http;
using Relate.Migrations;
using Relate.Storage;

namespace Relate;

/// <summary>Runs Relate in a function app.</summary>
public static class FunctionAppRegistration
{
    /// <summary>
    /// Serves the app's relate.json under <c>/api</c>, from the storage account in the setting <c>Relate:Store</c>.
    /// The builder that comes back can choose another schema or store.
    /// </summary>
    /// <param name="builder">An app that also calls <c>ConfigureFunctionsWebApplication</c>.</param>
    /// <param name="configureApi">Changes the API's settings after they have been read from the configuration.</param>
    public static RelateBuilder AddRelate(this FunctionsApplicationBuilder builder, Action<HttpApiOptions>? configureApi = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var settings = builder.Configuration.GetSection(FunctionAppSettings.Section).Get<FunctionAppSettings>() ?? new();
        var relate = builder.Services.AddRelate().AddHttpApi(configureApi).AddScim();
        AddSchema(relate, settings);
        AddStore(relate, settings);
        CheckTheStoreFirst(builder.Services);
        CallerAddress.AddTo(builder);
        builder.AddWorkerTelemetry();
        builder.Services.AddEventTriggers(builder.Configuration);
        builder.UseMiddleware<RelayMiddleware>();

        builder.Services.AddOptions<HttpApiOptions>().Validate<IHostEnvironment>(
            (api, environment) => !api.Open || environment.IsDevelopment(),
            "Relate:Open works only in the Development environment, because it makes every caller an admin. Remove the setting.");
        builder.Services.TryAddSingleton<FunctionPipeline>();
        builder.Services.AddHostedService(services => services.GetRequiredService<FunctionPipeline>());
        return relate;
    }

    /// <summary>
    /// Moves the store check before all other hosted services. The worker reports ready before its web server listens, so a slow
    /// check between those two steps would fail the request that caused the cold start.
    /// </summary>
    private static void CheckTheStoreFirst(IServiceCollection services)
    {
        var check = services.Single(service => service.ImplementationType == typeof(EngineStartup));
        services.Remove(check);
        services.Insert(0, check);
    }

    /// <summary>
    /// The file and its migrations are read at start-up rather than now, so an app that chooses its schema in code needs no
    /// file, and gets no migrations that belong to one.
    /// </summary>
    private static void AddSchema(RelateBuilder relate, FunctionAppSettings settings)
    {
        var path = Path.Combine(AppContext.BaseDirectory, settings.Schema);
        var fromFile = ServiceDescriptor.Singleton(_ => RelateSchema.Load(path));
        relate.Services.Replace(fromFile);
        relate.Services.Replace(
            ServiceDescriptor.Singleton(services => new MigrationSet([.. services.GetServices<Migration>(), .. Files()])));

        IEnumerable<Migration> Files() =>
            relate.Services.Contains(fromFile) && MigrationFile.FolderBeside(path) is { } folder
                ? MigrationFile.LoadAll(folder)
                : [];
    }

    private static void AddStore(RelateBuilder relate, FunctionAppSettings settings)
    {
        if (string.IsNullOrWhiteSpace(settings.Store))
        {
            relate.Services.Replace(ServiceDescriptor.Singleton<ITableStore>(_ => throw NoStore()));
            relate.Services.Replace(ServiceDescriptor.Singleton<IBlobStore>(_ => throw NoStore()));
        }
        else
        {
            relate.UseAzureStorage(settings.Store, settings.ApplyTo);
        }
    }

    private static InvalidOperationException NoStore() => new(
        "Relate has no store. Set Relate__Store to a storage account's URL or connection string, "
        + "or to UseDevelopmentStorage=true for Azurite.");
}
