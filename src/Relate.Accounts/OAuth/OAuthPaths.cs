namespace Relate.Accounts;

/// <summary>The endpoints, relative to the issuer.</summary>
internal static class OAuthPaths
{
    public const string Discovery = ".well-known/openid-configuration";
    public const string Keys = ".well-known/jwks";
    public const string Authorize = "authorize";
    public const string Token = "token";
    public const string DeviceAuthorization = "device-authorization";
    public const string Device = "device";
    public const string Revoke = "revoke";
    public const string UserInfo = "userinfo";
}
