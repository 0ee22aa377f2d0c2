namespace Relate.Accounts;

/// <summary>The grant types, as the admin API spells them.</summary>
internal static class ClientGrants
{
    public const string Code = "authorization_code";
    public const string Credentials = "client_credentials";
    public const string Device = "device_code";
    public const string Refresh = "refresh_token";

    public static IReadOnlyList<string> All { get; } = [Code, Credentials, Device, Refresh];
}
