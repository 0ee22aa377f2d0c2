namespace Relate.Functions.Tests.Infra;

/// <summary>The ids that Azure gives its built-in roles, which are the same in every tenant.</summary>
internal static class BuiltInRoles
{
    public static string NameOf(string id) => id switch
    {
        "3913510d-42f4-4e42-8a64-420c390055eb" => "Monitoring Metrics Publisher",
        "e147488a-f6f5-4113-8e2d-b22465e65bf6" => "Key Vault Crypto Service Encryption User",
        "4633458b-17de-408a-b874-0445c86b69e6" => "Key Vault Secrets User",
        "090c5cfd-751d-490a-894a-3ce6f1109419" => "Service Bus Data Owner",
        "ba92f5b4-2d11-453d-a403-e96b0029c9fe" => "Storage Blob Data Contributor",
        "b7e6dc6d-f1e8-4753-8033-0f276bb0955b" => "Storage Blob Data Owner",
        "0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3" => "Storage Table Data Contributor",
        _ => id,
    };
}
