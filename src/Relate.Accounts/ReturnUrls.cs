namespace Relate.Accounts;

/// <summary>Where a code or a token may be sent in a URL.</summary>
internal static class ReturnUrls
{
    public const string Expected =
        "an https URL, an http one on loopback, or one of an app's own scheme such as com.example.app:/done";

    /// <remarks>An app's scheme is a reversed domain (RFC 8252), so it has a dot, which javascript: and data: lack.</remarks>
    public static bool IsSafe(string text) =>
        Uri.IsWellFormedUriString(text, UriKind.Absolute)
        && !text.Any(char.IsWhiteSpace)
        && new Uri(text) is { UserInfo: "" } url
        && (AccountSettings.IsSecure(url) || url.Scheme.Contains('.'));
}
