namespace Relate.Scim;

/// <summary>The names of SCIM's schemas and messages.</summary>
internal static class Urns
{
    public const string User = Core + "User";
    public const string Group = Core + "Group";
    public const string Schema = Core + "Schema";
    public const string ResourceType = Core + "ResourceType";
    public const string ServiceProviderConfig = Core + "ServiceProviderConfig";
    public const string EnterpriseUser = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
    public const string ListResponse = Messages + "ListResponse";
    public const string BulkResponse = Messages + "BulkResponse";
    public const string Error = Messages + "Error";

    private const string Core = "urn:ietf:params:scim:schemas:core:2.0:";
    private const string Messages = "urn:ietf:params:scim:api:messages:2.0:";

    /// <summary>Whether the path is in a schema that this server does not have, such as a directory's own extension.</summary>
    public static bool IsForeign(string path) =>
        path.StartsWith("urn:", StringComparison.OrdinalIgnoreCase)
        && !path.StartsWith(Core, StringComparison.OrdinalIgnoreCase)
        && !path.StartsWith(EnterpriseUser, StringComparison.OrdinalIgnoreCase);
}
