namespace Relate.Http;

/// <summary>Sign-in with Microsoft Entra ID or External ID, from the <c>Relate:Entra</c> section.</summary>
public sealed class EntraOptions
{
    internal const string Section = "Relate:Entra";

    /// <summary>The application (client) id of the API's registration. Without it, Entra sign-in is off.</summary>
    public string? ClientId { get; set; }

    /// <summary>The directory (tenant) id. Tokens of any other tenant are refused.</summary>
    public string? TenantId { get; set; }

    /// <summary>The cloud's sign-in address, for one other than the global cloud.</summary>
    public string Instance { get; set; } = "https://login.microsoftonline.com/";

    /// <summary>For External ID, <c>https://NAME.ciamlogin.com/TENANT_ID</c>. It takes the place of the instance.</summary>
    public string? Authority { get; set; }

    /// <summary>If set, a person's token must have this scope, such as <c>access_as_user</c>.</summary>
    public string? Scope { get; set; }

    /// <summary>In which workspaces a person's first sign-in creates a user for them.</summary>
    public SignUp SignUp { get; set; }

    internal bool IsOn => !string.IsNullOrEmpty(ClientId);

    internal string AuthorityUrl => string.IsNullOrEmpty(Authority) ? $"{Instance.TrimEnd('/')}/{TenantId}" : Authority;

    internal Guid? Tenant => Guid.TryParse(TenantId, out var id) ? id : null;

    internal IEnumerable<string> Faults()
    {
        if (!IsOn)
        {
            yield break;
        }

        if (Tenant is null && (string.IsNullOrEmpty(Authority) || !string.IsNullOrEmpty(TenantId)))
        {
            yield return $"{Section}:TenantId must be the id of one tenant, which is a GUID.";
        }

        if (!Uri.TryCreate(AuthorityUrl, UriKind.Absolute, out var uri)
            || !(uri.Scheme == Uri.UriSchemeHttps || (uri.Scheme == Uri.UriSchemeHttp && uri.IsLoopback)))
        {
            yield return $"{Section}:Instance and {Section}:Authority must be https URLs, since signing keys come from there.";
        }
        else if (uri.Segments.Any(segment => segment.Trim('/').ToLowerInvariant() is "common" or "organizations" or "consumers"))
        {
            yield return $"{Section}:Authority must name one tenant, or anyone's directory could give out this API's roles.";
        }
    }
}
