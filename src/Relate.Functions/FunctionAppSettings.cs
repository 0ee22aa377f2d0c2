namespace Relate.Functions;

/// <summary>The app settings that choose the schema and the store.</summary>
internal sealed class FunctionAppSettings
{
    public const string Section = "Relate";

    /// <summary>A storage connection string or account URL.</summary>
    public string? Store { get; set; }

    public string? Table { get; set; }

    public string? Container { get; set; }

    /// <summary>A relative path starts at the folder that the app was deployed to.</summary>
    public string Schema { get; set; } = "relate.json";

    public void ApplyTo(AzureStorageOptions storage)
    {
        storage.TableName = Table ?? storage.TableName;
        storage.ContainerName = Container ?? storage.ContainerName;
    }
}
