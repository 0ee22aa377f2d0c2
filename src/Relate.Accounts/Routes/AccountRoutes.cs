using Relate.Http;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Accounts.AccountRoutes), Order = 10)]

namespace Relate.Accounts;

/// <summary>The routes for someone who is not signed in. Replies hold tokens, so none is stored for an idempotency key.</summary>
internal sealed class AccountRoutes(AccountSetup setup, SignUps signUps, LogIns logIns, PasswordChanges passwords) : IRouteGroup
{
    private static readonly (string, Shape) Email = ("email", Shape.Text);
    private static readonly (string, Shape) Password = ("password", Shape.Text);
    private static readonly (string, Shape) Token = ("token", Shape.Text);

    public void Map(ApiRoutes routes)
    {
        if (!setup.HasAccounts)
        {
            return;
        }

        MapSignUp(routes);
        MapLogIn(routes);
        MapReset(routes);
        if (setup.Accounts.MagicLinks)
        {
            MapMagicLink(routes);
        }
    }

    private static RouteInfo Info(string name, string summary, params (string, Shape)[] body) =>
        new("accounts", name, summary) { IsPublic = true, Body = Shape.Object(body), Reply = AdminCalls.SuccessShape };

    /// <summary>Describes a route that answers 202, because its mail is sent in the background.</summary>
    private static RouteInfo Mailing(string name, string summary, params (string, Shape)[] body) =>
        Info(name, summary, body) with { Status = StatusCodes.Status202Accepted };

    /// <summary>Maps a route that answers only that it succeeded.</summary>
    private static void Post<T>(
        ApiRoutes routes, string path, RouteInfo info, Func<InputNode, T> read, Func<Visitor, T, ValueTask> act) =>
        routes.Post(path, info, async call =>
        {
            var input = await call.ReadBodyAsync((Shape.Members)info.Body!, read);
            await act(await Visitor.OfAsync(call), input);
            return AdminCalls.Success with { Status = info.Status };
        });

    /// <summary>Maps a route that answers with the tokens of a log-in.</summary>
    private static void PostLogIn<T>(
        ApiRoutes routes, string path, RouteInfo info, Func<InputNode, T> read, Func<Visitor, T, ValueTask<LogIn>> logIn) =>
        routes.Post(path, info with { Reply = LogInReply.Shape }, async call =>
        {
            var input = await call.ReadBodyAsync((Shape.Members)info.Body!, read);
            return (await logIn(await Visitor.OfAsync(call), input)).ToReply();
        });

    private void MapSignUp(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/register",
            Mailing("register", "Sign up, and get a link to confirm the address by", Email, Password, ("name?", Shape.Text)),
            node => (Profile: new UserProfile(node.Name(), node.Email()), Password: node["password"].RequiredText()),
            (visitor, input) => signUps.RegisterAsync(visitor, input.Profile, input.Password));
        Post(
            routes,
            "/auth/verify-email",
            Info("verifyEmail", "Confirm an address, which makes its account", Token),
            node => node["token"].RequiredText(),
            signUps.VerifyAsync);
    }

    private void MapLogIn(ApiRoutes routes)
    {
        PostLogIn(
            routes,
            "/auth/login",
            Info("logIn", "Get tokens for an address and a password", Email, Password),
            node => (Email: node.Email(), Password: node["password"].RequiredText()),
            (visitor, input) => logIns.WithPasswordAsync(visitor, input.Email, input.Password));
        PostLogIn(
            routes,
            "/auth/refresh",
            Info("refresh", "Get new tokens. A second use of a refresh token ends its sign-in", ("refreshToken", Shape.Text)),
            node => node["refreshToken"].RequiredText(),
            logIns.RefreshAsync);
    }

    private void MapReset(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/forgot-password",
            Mailing("forgotPassword", "Get a link to choose a new password by", Email),
            AccountInput.Email,
            passwords.MailResetLinkAsync);
        Post(
            routes,
            "/auth/reset-password",
            Info("resetPassword", "Choose a new password, and end every sign-in", Token, Password),
            node => (Token: node["token"].RequiredText(), Password: node["password"].RequiredText()),
            (visitor, input) => passwords.ResetAsync(visitor, input.Token, input.Password));
    }

    private void MapMagicLink(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/magic-link",
            Mailing("requestMagicLink", "Get a link to sign in by", Email),
            AccountInput.Email,
            logIns.MailMagicLinkAsync);
        PostLogIn(
            routes,
            "/auth/magic-link/login",
            Info("logInWithMagicLink", "Get tokens for the token of a magic link", Token),
            node => node["token"].RequiredText(),
            logIns.WithMagicLinkAsync);
    }
}
