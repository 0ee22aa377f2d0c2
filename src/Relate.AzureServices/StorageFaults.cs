using Azure;
using Azure.Identity;

namespace Relate.AzureServices;

/// <summary>What the failure of a storage call means to the engine.</summary>
internal static class StorageFaults
{
    public static bool IsTransient(int status) => status is 0 or 408 or 429 or >= 500;

    /// <summary>Makes a storage call, and throws <see cref="StoreUnavailableException"/> if the store is at fault.</summary>
    public static async ValueTask<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellationToken)
    {
        try
        {
            return await call();
        }
        catch (Exception error) when (Translate(error, cancellationToken) is { } unavailable)
        {
            throw unavailable;
        }
    }

    /// <summary>As <see cref="CallAsync"/>, but gives the default if the table, row, container or blob is missing.</summary>
    public static async Task<T?> CallIfExistsAsync<T>(Func<Task<T>> call, CancellationToken cancellationToken)
    {
        try
        {
            return await CallAsync(call, cancellationToken);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return default;
        }
    }

    /// <summary>The error to throw in place of <paramref name="error"/>, or null if the store is not at fault.</summary>
    private static StoreUnavailableException? Translate(Exception error, CancellationToken cancellationToken) => error switch
    {
        // The service's own text can quote the signature that it refused, so it is left out.
        RequestFailedException { Status: 401 or 403 } refusal => new(
            $"Azure Storage refused the credentials ({refusal.Status} {refusal.ErrorCode}). Check the connection string or "
            + "the identity's Storage Table and Blob Data Contributor roles, and the account's network rules. "
            + "A role that was just assigned can take some minutes to work."),
        AuthenticationFailedException => new(
            "No credentials for Azure Storage could be obtained. Check the app's managed identity, or sign in to Azure.", error),
        RequestFailedException failure when IsTransient(failure.Status) => new(error),
        RequestFailedException { ErrorCode: "TableBeingDeleted" or "ContainerBeingDeleted" } => new(
            "The table or container is being deleted. Azure frees its name within a minute or so.", error),

        // StorageRetries gathers the exceptions of the tries that got no reply.
        AggregateException => new(error),
        OperationCanceledException when !cancellationToken.IsCancellationRequested => new(error),
        _ => null,
    };
}
