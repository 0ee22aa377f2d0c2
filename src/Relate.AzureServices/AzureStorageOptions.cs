using Azure.Core;

namespace Relate;

/// <summary>Where in a storage account the data lives, and how to sign in to it.</summary>
public sealed class AzureStorageOptions
{
    /// <summary>The table, made on the first write: 3 to 63 letters and digits, starting with a letter.</summary>
    public string TableName { get; set; } = "relate";

    /// <summary>The container, made on the first write: 3 to 63 small letters, digits and single hyphens.</summary>
    public string ContainerName { get; set; } = "relate";

    /// <summary>Signs in to an account that is given by its URL. When null, <c>DefaultAzureCredential</c> does.</summary>
    public TokenCredential? Credential { get; set; }

    /// <summary>Lets tests watch or disturb the calls of both clients.</summary>
    internal Action<ClientOptions>? ConfigureClient { get; set; }
}
