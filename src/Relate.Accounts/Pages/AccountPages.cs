using Relate.Http;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Accounts.AccountPages), Order = 30)]

namespace Relate.Accounts;

/// <summary>
/// The pages that mailed links open, for an app that has none of its own. Opening one changes nothing, because mail
/// scanners open links too: only its form does.
/// </summary>
internal sealed class AccountPages(AccountSetup setup, SignUps signUps, PasswordChanges passwords) : IRouteGroup
{
    public const string VerifyEmailPath = "/auth/pages/verify-email";
    public const string ForgotPasswordPath = "/auth/pages/forgot-password";
    public const string ResetPasswordPath = "/auth/pages/reset-password";
    public const string Token = "token";
    public const string WorkspaceField = "workspace";

    private static readonly Parameter TokenParameter = new(Token, Shape.Text, "The token of the mailed link.");
    private static readonly Parameter WorkspaceParameter = new(WorkspaceField, Shape.Text, "The workspace, if not the default.");

    /// <summary>A field of the query or of the form.</summary>
    private delegate string Fields(string name);

    public void Map(ApiRoutes routes)
    {
        if (!setup.HasAccounts)
        {
            return;
        }

        Map(routes, VerifyEmailPath, "VerifyEmail", [Token], VerifyEmailForm, async (visitor, fields) =>
        {
            await signUps.VerifyAsync(visitor, fields(Token));
            return Page.Saying("Address confirmed", "Go back to the app and sign in.");
        });
        Map(routes, ForgotPasswordPath, "ForgotPassword", [Forms.Email], ForgotPasswordForm, async (visitor, fields) =>
        {
            var email = fields(Forms.Email).Trim();
            await passwords.MailResetLinkAsync(visitor, EmailType.Instance.Allows(email) ? email : throw NoAddress());
            return Page.Saying("Check your mail", "If this address has an account, a link is on its way to it.");
        });
        Map(routes, ResetPasswordPath, "ResetPassword", [Token, Forms.Password], ResetPasswordForm, async (visitor, fields) =>
        {
            await passwords.ResetAsync(visitor, fields(Token), fields(Forms.Password));
            return Page.Saying("Password changed", "Go back to the app and sign in with it.");
        });
    }

    private static RecordValidationException NoAddress() => new(Forms.Email, $"Enter {EmailType.Instance.Expected}.");

    private static Page VerifyEmailForm(Fields fields) => Form("Confirm your address", fields, Forms.Button("Confirm"));

    private static Page ForgotPasswordForm(Fields fields) =>
        Form("Forgot your password?", fields, Forms.EmailInput(fields(Forms.Email)), Forms.Button("Send me a link"));

    private static Page ResetPasswordForm(Fields fields) => Form(
        "Choose a new password",
        fields,
        Forms.Input(Forms.Password, "New password", "password", "new-password"),
        Forms.Button("Change password"));

    private static Page Form(string title, Fields fields, params Html[] parts) =>
        new(title, Forms.Posting([(Token, fields(Token)), (WorkspaceField, fields(WorkspaceField))], parts));

    private static void Map(
        ApiRoutes routes, string path, string name, string[] sent, Func<Fields, Page> form, Func<Visitor, Fields, Task<Page>> act)
    {
        var info = new RouteInfo("accountPages", $"show{name}", $"Show the form of {path}")
        {
            IsPublic = true,
            IgnoresOtherParameters = true,
            Reply = Forms.PageShape,
        };
        routes.Get(
            path,
            info with { Parameters = sent.Contains(Token) ? [TokenParameter, WorkspaceParameter] : [WorkspaceParameter] },
            call => new(form(field => call.Http.Request.Query[field].ToString())));
        routes.Post(
            path,
            info with
            {
                Name = $"send{name}",
                Summary = $"Take the form of {path}",
                Body = Forms.ShapeOf([.. sent, $"{WorkspaceField}?"]),
                OtherReplies = Forms.Refusals,
            },
            call => TakeAsync(call, form, act));
    }

    private static async ValueTask<Reply> TakeAsync(ApiCall call, Func<Fields, Page> form, Func<Visitor, Fields, Task<Page>> act)
    {
        await Forms.ReceiveAsync(call.Http.Request);
        Fields fields = field => call.Http.Request.Form[field].ToString();
        try
        {
            return await act(await Visitor.OfAsync(call, fields(WorkspaceField)), fields);
        }
        catch (Exception error) when (Page.CanShow(error))
        {
            return form(fields).Refusing(error);
        }
    }
}
