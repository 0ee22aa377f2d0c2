using System.Text.RegularExpressions;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace Relate.AzureServices;

/// <summary>Makes the clients of a storage account. The setting can hold the account key, so no error quotes it.</summary>
internal sealed partial class StorageAccount
{
    private const string Expected =
        "Give a storage account's connection string, UseDevelopmentStorage=true for Azurite, "
        + "or an account URL such as https://myaccount.table.core.windows.net with no path or query.";

    private readonly string setting;
    private readonly AzureStorageOptions options;
    private readonly Match url;
    private readonly Lazy<TokenCredential> credential;

    public StorageAccount(string connectionStringOrAccountUrl, AzureStorageOptions options)
    {
        setting = connectionStringOrAccountUrl.Trim();
        this.options = options;
        url = AccountUrl().Match(setting);
        credential = new(() => options.Credential ?? new DefaultAzureCredential());

        if (!TableName().IsMatch(options.TableName ?? ""))
        {
            throw new ArgumentException(
                $"'{options.TableName}' cannot name a table. Use 3 to 63 letters and digits, starting with a letter, "
                + "other than 'tables'.");
        }

        if (!ContainerName().IsMatch(options.ContainerName ?? ""))
        {
            throw new ArgumentException(
                $"'{options.ContainerName}' cannot name a blob container. Use 3 to 63 small letters and digits, "
                + "with single hyphens between them.");
        }
    }

    public TableClient CreateTableClient()
    {
        // A healthy call takes milliseconds, and the service ends a query's page at five seconds.
        var client = Configured(new TableClientOptions(), networkTimeout: TimeSpan.FromSeconds(10));
        return url.Success
            ? new TableClient(Endpoint("table"), options.TableName, credential.Value, client)
            : FromConnectionString("table", () => new TableClient(setting, options.TableName, client));
    }

    public BlobContainerClient CreateContainerClient()
    {
        var client = Configured(new BlobClientOptions(), networkTimeout: TimeSpan.FromSeconds(60));
        return url.Success
            ? new BlobContainerClient(new Uri(Endpoint("blob"), options.ContainerName), credential.Value, client)
            : FromConnectionString("blob", () => new BlobContainerClient(setting, options.ContainerName, client));
    }

    private static T FromConnectionString<T>(string service, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or InvalidOperationException)
        {
            throw new ArgumentException($"The storage setting does not say how to reach the {service} service. {Expected}");
        }
    }

    [GeneratedRegex(
        @"^https://(?<account>[a-z0-9]+(\.z\d+)?)\.(table|blob)\.(?<cloud>[a-z0-9]+(\.[a-z0-9]+)+)/?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex AccountUrl();

    [GeneratedRegex(@"^(?!(?i:tables)\z)[A-Za-z][A-Za-z0-9]{2,62}\z")]
    private static partial Regex TableName();

    [GeneratedRegex(@"^(?=.{3,63}\z)[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex ContainerName();

    private Uri Endpoint(string service) => new($"https://{url.Groups["account"]}.{service}.{url.Groups["cloud"]}/");

    private T Configured<T>(T client, TimeSpan networkTimeout)
        where T : ClientOptions
    {
        client.Retry.Delay = StorageRetries.FirstDelay;
        client.Retry.NetworkTimeout = networkTimeout;
        options.ConfigureClient?.Invoke(client);
        client.RetryPolicy ??= new StorageRetries(client.Retry.Delay, TimeProvider.System);
        return client;
    }
}
