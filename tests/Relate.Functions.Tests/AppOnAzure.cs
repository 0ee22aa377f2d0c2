using Relate.Functions.Tests.Infra;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>What azd deploys, behind Azure's front end, with the template's limits and a heap of 512 MiB.</summary>
public sealed class AppOnAzure() : FunctionApp(Deployed, open: false)
{
    internal Deployment Deployment { get; private set; } = null!;

    /// <summary>The first key, made as docs/deployment.md says.</summary>
    internal string AdminKey { get; private set; } = "";

    internal ApiClient Admin => Api.As(AdminKey);

    public override async ValueTask InitializeAsync()
    {
        Deployment = await Deployments.Default;
        await base.InitializeAsync();
        var tool = Path.Join(FunctionsHostOptions.For("src/Relate.Cli").WorkerDirectory, "Relate.Cli.dll");
        var createKey = new Command(
            "dotnet", tool, "keys", "create", "--role", "admin",
            "--schema", $"{Deployed}/relate.json", "--store", Store.ConnectionString)
        {
            Variables = { ["Relate__Table"] = Store.TableName, ["Relate__Container"] = Store.ContainerName },
        };
        AdminKey = (await createKey.RunAsync()).Split('\n')[0].Trim();
    }

    internal override FunctionsHostOptions Options()
    {
        var options = base.Options() with { FrontEnd = new(ClientIpIsTheCaller: true) };
        options.Settings["DOTNET_GCHeapHardLimit"] = $"{512 * 1024 * 1024:X}";
        var limits = Deployment.Settings.Where(setting => setting.Key.Contains("limit", StringComparison.OrdinalIgnoreCase));
        foreach (var (name, value) in limits)
        {
            options.Settings[name] = value;
        }

        return options;
    }
}
