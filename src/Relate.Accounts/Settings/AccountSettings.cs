using Relate.Http;

namespace Relate.Accounts;

/// <summary>The settings under <c>Relate:Accounts</c>.</summary>
internal sealed class AccountSettings
{
    public const string Section = "Relate:Accounts";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    /// <summary>Where users reach the app. Links and the issuer are made from it, since anyone can send any Host.</summary>
    public string? Url { get; set; }

    public SignUp SignUp { get; set; }

    public bool MagicLinks { get; set; } = true;

    public TimeSpan AccessTokenLifetime { get; set; } = TimeSpan.FromMinutes(15);

    /// <summary>Counted from the last refresh.</summary>
    public TimeSpan RefreshTokenLifetime { get; set; } = TimeSpan.FromDays(7);

    public TimeSpan LinkLifetime { get; set; } = TimeSpan.FromHours(1);

    public TimeSpan MagicLinkLifetime { get; set; } = TimeSpan.FromMinutes(15);

    public PasswordSettings Passwords { get; } = new();

    public AttemptSettings Attempts { get; } = new();

    public MailSettings Mail { get; } = new();

    public AppPageSettings Pages { get; } = new();

    public static bool IsSecure(Uri url) =>
        url.Scheme == Uri.UriSchemeHttps || (url.Scheme == Uri.UriSchemeHttp && OpenSwitchGuard.IsLoopback(url.Host));

    public IEnumerable<string> Faults() =>
    [
        .. UrlFaults(),
        .. SettingRange.Check($"{Section}:{nameof(AccessTokenLifetime)}", AccessTokenLifetime, Minute, TimeSpan.FromDays(1)),
        .. SettingRange.Check(
            $"{Section}:{nameof(RefreshTokenLifetime)}", RefreshTokenLifetime, AccessTokenLifetime, TimeSpan.FromDays(366)),
        .. SettingRange.Check($"{Section}:{nameof(LinkLifetime)}", LinkLifetime, Minute, TimeSpan.FromDays(7)),
        .. SettingRange.Check($"{Section}:{nameof(MagicLinkLifetime)}", MagicLinkLifetime, Minute, TimeSpan.FromDays(1)),
        .. Passwords.Faults($"{Section}:{nameof(Passwords)}"),
        .. Attempts.Faults($"{Section}:{nameof(Attempts)}"),
        .. Mail.Faults($"{Section}:{nameof(Mail)}"),
        .. Pages.Faults($"{Section}:{nameof(Pages)}"),
    ];

    private IEnumerable<string> UrlFaults() =>
        string.IsNullOrEmpty(Url)
        || (Uri.TryCreate(Url, UriKind.Absolute, out var url)
            && IsSecure(url)
            && url is { Query: "", Fragment: "", UserInfo: "" })
            ? []
            : [$"{Section}:{nameof(Url)} must be a URL such as https://app.example.com. Only a loopback host may have http."];
}
