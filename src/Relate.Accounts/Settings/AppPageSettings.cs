namespace Relate.Accounts;

/// <summary>The app's own pages for mailed links to open. Each gets the token in its query.</summary>
internal sealed class AppPageSettings
{
    public string? VerifyEmail { get; set; }

    public string? ResetPassword { get; set; }

    /// <summary>The page that finishes a magic-link sign-in. Without one, the mail has a code to paste into the app.</summary>
    public string? MagicLink { get; set; }

    public IEnumerable<string> Faults(string section) =>
        new[] { (nameof(VerifyEmail), VerifyEmail), (nameof(ResetPassword), ResetPassword), (nameof(MagicLink), MagicLink) }
            .Where(((string Name, string? Url) page) => page.Url is not null && !ReturnUrls.IsSafe(page.Url))
            .Select(((string Name, string? Url) page) => $"{section}:{page.Name} must be {ReturnUrls.Expected}.");
}
