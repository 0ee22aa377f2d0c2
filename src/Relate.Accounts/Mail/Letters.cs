using Microsoft.AspNetCore.WebUtilities;
using Relate.Storage;

namespace Relate.Accounts;

internal sealed record Letter(string To, string Subject, string Text);

/// <summary>The texts of the mails. Anyone can have one sent to any address, so none quotes what the requester typed.</summary>
internal sealed class Letters(AccountSetup setup, Visitor visitor)
{
    private readonly AccountSettings settings = setup.Accounts;
    private readonly string app = setup.Accounts.Mail.AppName;
    private readonly string apiUrl = setup.ApiUrl(visitor.Http.Request);
    private readonly string workspace = visitor.Session.WorkspaceName;

    public Letter VerifyEmail(string to, string token) => new(to, $"Confirm your address for {app}", $"""
        Open this link to confirm your address and finish signing up:

        {UrlOf(settings.Pages.VerifyEmail ?? apiUrl + AccountPages.VerifyEmailPath, token)}

        {Terms(settings.LinkLifetime)} If you did not sign up, do not open it.
        """);

    public Letter AlreadyRegistered(string to) => new(to, $"You already have an account with {app}", $"""
        Someone tried to sign up with this address, which has an account. Nothing has changed.

        If that was you, sign in instead, or choose a new password here:

        {UrlOf(apiUrl + AccountPages.ForgotPasswordPath, token: null)}
        """);

    public Letter SignsInElsewhere(string to) => new(to, $"You already have an account with {app}", """
        Someone tried to sign up with this address, which belongs to a user who signs in without a password. Nothing has changed.

        If that was you, sign in through your organization instead, or ask an admin for help.
        """);

    public Letter ResetPassword(string to, string token) => new(to, $"Choose a new password for {app}", $"""
        Open this link to choose a new password:

        {UrlOf(settings.Pages.ResetPassword ?? apiUrl + AccountPages.ResetPasswordPath, token)}

        {Terms(settings.LinkLifetime)} If you did not ask for it, you need do nothing.
        """);

    public Letter MagicLink(string to, string token) => new(to, $"Sign in to {app}", $"""
        {(settings.Pages.MagicLink is null ? "Paste this code into the app" : "Open this link")} to sign in:

        {(settings.Pages.MagicLink is { } page ? UrlOf(page, token) : token)}

        {Terms(settings.MagicLinkLifetime)} Give it to nobody else.
        """);

    private static string Terms(TimeSpan lifetime) => $"It works once, within {Wording.Of(lifetime)}.";

    private string UrlOf(string page, string? token) => QueryHelpers.AddQueryString(page, new Dictionary<string, string?>
    {
        [AccountPages.Token] = token,
        [AccountPages.WorkspaceField] = workspace == Workspace.DefaultName ? null : workspace,
    });
}
