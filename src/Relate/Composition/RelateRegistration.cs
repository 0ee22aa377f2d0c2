using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Relate.Activities;
using Relate.Blobs;
using Relate.Engine;
using Relate.Events;
using Relate.Idempotency;
using Relate.Lists;
using Relate.Migrations;
using Relate.Model;
using Relate.Relationships;
using Relate.Sdk;
using Relate.Storage;
using Relate.Users;
using Relate.Workspaces;

namespace Relate;

/// <summary>Adds Relate to an application.</summary>
public static class RelateRegistration
{
    /// <summary>Adds the engine. The builder that comes back must be given a schema and a store.</summary>
    public static RelateBuilder AddRelate(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddLogging();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<RecordIds>();
        services.TryAddSingleton<RelateEngine>();
        services.TryAddSingleton(
            provider => new RelateDatabase(provider.GetRequiredService<RelateEngine>().Open(Caller.Trusted)));
        services.TryAddSingleton(Unchosen<RelateSchema>("a schema, as with UseSchemaFile"));
        services.TryAddSingleton(Unchosen<ITableStore>("a store, with UseEmbeddedStore or UseAzureStorage"));
        services.TryAddSingleton<WriteSteps>();
        services.TryAddSingleton<ISchemaGate, OwnSchemaGate>();
        services.TryAddSingleton<MigrationSet>();
        services.TryAddSingleton<BackgroundMigrations>();
        services.AddCustomRules();
        services.AddHostedService<EngineStartup>();

        return new RelateBuilder(services)
            .AddSettings<RelateLimits>(RelateLimits.Section, limits => limits.Faults())
            .AddWriteStep<FileDetails>()
            .AddWriteStep<BeforeHooks>()
            .AddWriteStep<FileDetails.AfterHooks>()
            .AddWriteStep<NamedUserCheck>()
            .AddWriteStep<NamedBlobCheck>()
            .AddWriteStep<OlderSchemaCheck>()
            .AddWriteStep<Outbox>()
            .AddEvents()
            .AddHousekeeping()
            .AddHookServices()
            .AddWebhooks()
            .AddSystemObjects(User.Schema, Identity.Schema, ApiKey.Schema, RoleStore.Schema, AuditTrail.Schema)
            .AddSystemObjects(WorkspaceDirectory.Schema)
            .AddSystemObjects(Relationship.Schema)
            .AddSystemObjects(Activity.Schema, Archive.Schema)
            .AddSystemObjects(StoredBlob.Schema, Upload.Schema)
            .AddSystemObjects(SavedList.Schema, ListEntries.Schema, ListSweeper.Schema)
            .AddSystemObjects(IdempotentReplies.Schema)
            .AddSystemObjects(IndexBuild.Schema);
    }

    /// <summary>Reads the schema from a relate.json file, and the <c>migrations</c> folder beside it, now.</summary>
    /// <exception cref="InvalidSchemaException">The file cannot be read or has faults; all of them are listed.</exception>
    public static RelateBuilder UseSchemaFile(this RelateBuilder builder, string path) =>
        builder.UseSchema(RelateSchema.Load(path)).AddMigrationsBeside(path);

    /// <summary>Runs the application on a schema that has been read already.</summary>
    public static RelateBuilder UseSchema(this RelateBuilder builder, RelateSchema schema)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(schema);
        builder.Services.Replace(ServiceDescriptor.Singleton(schema));
        return builder;
    }

    /// <summary>Declares objects in which a feature keeps records of its own.</summary>
    internal static RelateBuilder AddSystemObjects(this RelateBuilder builder, params ObjectSchema[] objects)
    {
        Array.ForEach(objects, schema => builder.Services.AddSingleton(schema));
        return builder;
    }

    /// <summary>Gives a feature a part in each write. Steps run in the order in which they are added.</summary>
    internal static RelateBuilder AddWriteStep<T>(this RelateBuilder builder)
        where T : WriteStep => builder.AddAmong<WriteStep, T>();

    /// <summary>Adds a singleton that can be asked for by itself, and among all the services of its kind.</summary>
    internal static RelateBuilder AddAmong<TKind, T>(this RelateBuilder builder)
        where TKind : class
        where T : class, TKind
    {
        builder.Services.TryAddSingleton<T>();
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<TKind, T>(provider => provider.GetRequiredService<T>()));
        return builder;
    }

    /// <summary>Binds a section of the application's configuration, if it has any, and checks it at start-up.</summary>
    internal static RelateBuilder AddSettings<T>(
        this RelateBuilder builder, string section, Func<T, IEnumerable<string>> faultsOf)
        where T : class
    {
        if (!builder.Services.Any(service => service.ServiceType == typeof(IValidateOptions<T>)))
        {
            builder.Services.AddSingleton<IValidateOptions<T>>(new SettingsCheck<T>(faultsOf));
            builder.Services.AddOptions<T>().Configure<IServiceProvider>(Bind).ValidateOnStart();
        }

        return builder;

        void Bind(T settings, IServiceProvider services)
        {
            if (services.GetService<IConfiguration>() is { } configuration)
            {
                SettingsBinder.Bind(configuration.GetSection(section), settings);
            }
        }
    }

    private static Func<IServiceProvider, T> Unchosen<T>(string what) =>
        _ => throw new InvalidOperationException($"Relate needs {what}, after AddRelate.");

    private sealed class SettingsCheck<T>(Func<T, IEnumerable<string>> faultsOf) : IValidateOptions<T>
        where T : class
    {
        public ValidateOptionsResult Validate(string? name, T options) =>
            faultsOf(options).ToList() is { Count: > 0 } faults
                ? ValidateOptionsResult.Fail(faults)
                : ValidateOptionsResult.Success;
    }
}
