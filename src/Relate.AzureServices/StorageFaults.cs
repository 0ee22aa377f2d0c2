using Azure;
using Azure.Identity;

namespace Relate.AzureServices;

/// <summary>How long a storage call is retried, and what its failure means to the engine.</summary>
internal static class StorageFaults
{
    /// <summary>With delays that double from <see cref="FirstDelay"/>, a call waits about three seconds in all.</summary>
    public const int Retries = 7;

    /// <summary>The SDK's 0.8 s would hold up every write that waits behind a commit.</summary>
    public static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(25);

    public static bool IsTransient(RequestFailedException error) => error.Status is 0 or 408 or 429 or >= 500;

    /// <summary>The error to throw in place of <paramref name="error"/>, or null if the store is not at fault.</summary>
    public static StoreUnavailableException? Translate(Exception error, CancellationToken cancellationToken) => error switch
    {
        // The service's own text can quote the signature that it refused, so it is left out.
        RequestFailedException { Status: 401 or 403 } refusal => new(
            $"Azure Storage refused the credentials ({refusal.Status} {refusal.ErrorCode}). Check the connection string or "
            + "the identity's Storage Table and Blob Data Contributor roles, and the account's network rules."),
        AuthenticationFailedException => new(
            "No credentials for Azure Storage could be obtained. Check the app's managed identity, or sign in to Azure.", error),
        RequestFailedException failure when IsTransient(failure) => new(error),
        RequestFailedException { ErrorCode: "TableBeingDeleted" or "ContainerBeingDeleted" } => new(
            "The table or container is being deleted. Azure frees its name within a minute or so.", error),

        // The SDK gathers the exceptions of all its tries when none got a reply.
        AggregateException => new(error),
        OperationCanceledException when !cancellationToken.IsCancellationRequested => new(error),
        _ => null,
    };
}
