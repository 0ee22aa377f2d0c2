using System.Text.Json.Nodes;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>A built worker under the stand-in host, on a table of its own in Azurite. A class's tests may share one.</summary>
public abstract class FunctionApp(string project, bool open) : IAsyncLifetime
{
    internal const string Deployed = "src/Relate.App";
    internal const string WithOwnTriggers = "tests/Relate.CustomApp";

    internal TestStore Store { get; private set; } = null!;

    internal FunctionsHost Host { get; private set; } = null!;

    internal ApiClient Api => Host.Api;

    public virtual async ValueTask InitializeAsync()
    {
        Store = await TestStore.CreateAsync(StoreKind.Tables);
        Host = await FunctionsHost.StartAsync(Options());
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await using (Store)
        {
            await (Host?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    /// <summary>What <see cref="Host"/> was started with, for a test to change and start another instance.</summary>
    internal virtual FunctionsHostOptions Options() => FunctionsHostOptions.For(project) with
    {
        Settings = new(open ? LocalSettings() : [])
        {
            ["AzureWebJobsStorage"] = null,
            ["Relate__Store"] = Store.ConnectionString,
            ["Relate__Table"] = Store.TableName,
            ["Relate__Container"] = Store.ContainerName,
        },
    };

    /// <summary>The sample that users copy for Core Tools, which turns the open switch on.</summary>
    private static Dictionary<string, string?> LocalSettings()
    {
        var sample = JsonNode.Parse(File.ReadAllText(Path.Join(Repository.Root, "local.settings.sample.json")))!;
        return sample["Values"]!.AsObject().ToDictionary(setting => setting.Key, setting => (string?)setting.Value);
    }
}

/// <summary>What azd deploys, with the settings of a developer's machine.</summary>
public sealed class OpenApp() : FunctionApp(Deployed, open: true);

/// <summary>What azd deploys, with nothing set but the store.</summary>
public sealed class ClosedApp() : FunctionApp(Deployed, open: false);

/// <summary>An app that has triggers of its own beside Relate's.</summary>
public sealed class CustomApp() : FunctionApp(WithOwnTriggers, open: true);
