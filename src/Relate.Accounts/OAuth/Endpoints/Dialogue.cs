using Relate.Engine;
using Relate.Storage;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>What a person is asked to allow.</summary>
/// <param name="Client">Who asks.</param>
/// <param name="Scopes">For what.</param>
/// <param name="Carried">The fields that each form must send back.</param>
internal sealed record Question(
    OAuthClient Client, IReadOnlyList<string> Scopes, IReadOnlyList<(string Name, string? Value)> Carried)
{
    public bool NeedsConsent { get; init; } = true;

    /// <summary>Shown above the buttons.</summary>
    public string? Caution { get; init; }
}

/// <summary>The next page to show, or the user who allowed the request. With neither, the user refused.</summary>
internal sealed record Answer(Page? Next = null, User? AllowedBy = null);

/// <summary>
/// Shows the sign-in page and then the consent page. The consent form carries a one-time ticket as proof that the password was
/// right. No cookie is set, so another site cannot forge a signed-in request, and every authorization asks for the password.
/// </summary>
internal sealed class Dialogue(RelateEngine engine, AccountSetup setup, PasswordCheck passwords)
{
    private const string Ticket = "ticket";
    private const string Decision = "decision";
    private const string Allow = "allow";

    private static readonly TimeSpan TicketLifetime = TimeSpan.FromMinutes(10);

    /// <summary>The form fields that belong to these pages, and not to the client's OAuth request.</summary>
    public static IReadOnlyList<string> OwnFields { get; } = [Forms.Email, Forms.Password, Ticket, Decision];

    /// <param name="http">Only its form is read, so that nothing in a link can answer for the user.</param>
    /// <param name="question">What is asked.</param>
    /// <param name="emailHint">Fills in the first form.</param>
    public async ValueTask<Answer> AskAsync(HttpContext http, Question question, string? emailHint = null)
    {
        var form = HttpMethods.IsPost(http.Request.Method) ? http.Request.Form : FormCollection.Empty;
        var visitor = new Visitor(http, engine.Open(Caller.Trusted, question.Client.WorkspaceName));
        var email = form[Forms.Email].ToString().Trim();
        try
        {
            return !setup.HasAccounts ? new(Page.Saying("Sign-in is off", "This server has no accounts to sign in with."))
                : form.ContainsKey(Ticket) ? await DecideAsync(visitor, question, form)
                : form.ContainsKey(Forms.Password) ? await SignInAsync(visitor, question, email, form[Forms.Password].ToString())
                : new(SignInPage(http, question, emailHint));
        }
        catch (Exception error) when (Page.CanShow(error))
        {
            var page = SignInPage(http, question, email);
            var isDeadTicket = error is RecordValidationException;
            return new(isDeadTicket ? page.Refusing("That page had expired. Sign in again.") : page.Refusing(error));
        }
    }

    /// <summary>Ties a ticket to one request, so that it cannot approve another client or other scopes.</summary>
    private static string PurposeOf(Question question) => LinkPurpose.Consent(
        QueryString.Create(question.Carried.Select(field => KeyValuePair.Create(field.Name, field.Value))).ToString());

    private static async ValueTask<Answer> DecideAsync(Visitor visitor, Question question, IFormCollection form)
    {
        var account = await visitor.Session.WriteAsync(
            work => new LinkStore(work).UseForAccountAsync(form[Ticket].ToString(), PurposeOf(question)), visitor.Aborted);
        return new Answer(AllowedBy: form[Decision] == Allow ? account.User : null);
    }

    private async ValueTask<Answer> SignInAsync(Visitor visitor, Question question, string email, string password)
    {
        var user = await passwords.ProveAsync(visitor, email, password);
        if (!question.NeedsConsent)
        {
            return new Answer(AllowedBy: user);
        }

        var ticket = await visitor.Session.WriteAsync(
            work => new LinkStore(work).IssueAsync(user, PurposeOf(question), TicketLifetime), visitor.Aborted);
        return new Answer(ConsentPage(question, user, ticket));
    }

    private Page SignInPage(HttpContext http, Question question, string? email)
    {
        var workspace = question.Client.WorkspaceName;
        var forgot = setup.ApiUrl(http.Request) + AccountPages.ForgotPasswordPath
            + (workspace == Workspace.DefaultName ? "" : $"?{AccountPages.WorkspaceField}={workspace}");
        var password = Forms.Input(Forms.Password, "Password", "password", "current-password");
        return new Page("Sign in", Html.Of($"""
            <p>to continue to <strong><bdi>{question.Client.Name}</bdi></strong></p>
            {Forms.Posting(question.Carried, Forms.EmailInput(email), password, Forms.Button("Sign in"))}
            <p><a href="{forgot}">Forgot your password?</a></p>
            """));
    }

    private Page ConsentPage(Question question, User user, string ticket)
    {
        var abilities = question.Scopes.DefaultIfEmpty("openid")
            .Select(scope => Html.Of($"<li>{OAuthScopes.Describe(scope, engine.Schema)}</li>"));
        var buttons = Html.Of($"""
            <button name="{Decision}" value="{Allow}">Allow</button>
            <button name="{Decision}" value="deny">Deny</button>
            """);
        return new Page($"Allow {question.Client.Name}?", Html.Of($"""
            <p>You are signed in as <bdi>{user.Email}</bdi>. The app asks to:</p>
            <ul>{abilities}</ul>
            <p>It can never do more than you can. {question.Caution}</p>
            {Forms.Posting([.. question.Carried, (Ticket, ticket)], buttons)}
            """));
    }
}
