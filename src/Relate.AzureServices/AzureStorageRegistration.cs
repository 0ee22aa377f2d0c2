using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.AzureServices;
using Relate.Storage;

namespace Relate;

/// <summary>Runs an application on an Azure storage account.</summary>
public static class AzureStorageRegistration
{
    /// <summary>Keeps data in one table and one blob container of a storage account. Both are made on first need.</summary>
    /// <param name="builder">The application.</param>
    /// <param name="connectionStringOrAccountUrl">
    /// A connection string, <c>UseDevelopmentStorage=true</c> for Azurite, or the account's table or blob URL to sign in
    /// with <see cref="AzureStorageOptions.Credential"/>.
    /// </param>
    /// <param name="configure">Changes the names or the credential.</param>
    /// <exception cref="ArgumentException">The account, table or container is not well formed.</exception>
    public static RelateBuilder UseAzureStorage(
        this RelateBuilder builder, string connectionStringOrAccountUrl, Action<AzureStorageOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionStringOrAccountUrl);
        var options = new AzureStorageOptions();
        configure?.Invoke(options);

        var account = new StorageAccount(connectionStringOrAccountUrl, options);
        var table = account.CreateTableClient();
        builder.Services.Replace(ServiceDescriptor.Singleton<ITableStore>(_ => new AzureTableStore(table)));
        builder.Services.Replace(
            ServiceDescriptor.Singleton<IBlobStore>(_ => new AzureBlobStore(account.CreateContainerClient())));
        return builder;
    }
}
