using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Relate.Migrations;

namespace Relate.Cli;

/// <summary>
/// A command that works on a schema and a store. Other settings come from the environment, as in the function app.
/// </summary>
internal abstract class StoreCommand : SchemaCommand
{
    private const string DefaultStore = ".relate/relate.db";

    private readonly Option<string> store = new("--store")
    {
        Description =
            "A SQLite file, :memory: for a store that is not kept, a storage connection string, or an account URL. "
            + $"[default: Relate__Store, or {DefaultStore}]",
    };

    protected StoreCommand(string name, string description)
        : base(name, description) =>
        Options.Add(store);

    protected RelateBuilder AddRelate(IServiceCollection services, IConfiguration settings, ParseResult arguments)
    {
        var builder = services.AddRelate().UseSchemaFile(SchemaPath(arguments)).AddAccountObjects().AddScimObjects();
        services.AddSingleton(provider => new MigrationSet(provider.GetServices<Migration>()) { LacksCode = true });
        var location = arguments.GetValue(store) ?? settings["Relate:Store"] ?? DefaultStore;
        try
        {
            return IsAzure(location)
                ? builder.UseAzureStorage(location, azure =>
                {
                    azure.TableName = settings["Relate:Table"] ?? azure.TableName;
                    azure.ContainerName = settings["Relate:Container"] ?? azure.ContainerName;
                })
                : builder.UseEmbeddedStore(location);
        }
        catch (ArgumentException error)
        {
            throw new CommandException($"--store cannot be used: {error.Message}");
        }
    }

    /// <summary>The engine without a host, so that nothing runs in the background.</summary>
    protected ServiceProvider OpenServices(ParseResult arguments)
    {
        var settings = new ConfigurationBuilder().AddEnvironmentVariables().Build();
        var services = new ServiceCollection().AddSingleton<IConfiguration>(settings);
        AddRelate(services, settings, arguments);
        services.Configure<EventOptions>(events => events.AssumesHooks = true);
        return services.BuildServiceProvider();
    }

    /// <summary>True for anything like a connection string, so that a mistyped one's key never becomes a file name.</summary>
    private static bool IsAzure(string location) =>
        location.Contains("://", StringComparison.Ordinal)
        || (location.IndexOf('=') is > 0 and var sign && location[..sign].Trim().All(char.IsAsciiLetter));
}
