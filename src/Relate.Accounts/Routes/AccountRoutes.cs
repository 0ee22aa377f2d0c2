using Relate.Http;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>The routes for someone who is not signed in. Replies hold tokens, so none is stored for an idempotency key.</summary>
internal sealed class AccountRoutes(AccountSetup setup, SignUps signUps, LogIns logIns, PasswordChanges passwords) : IRouteGroup
{
    private static readonly (string, Shape) Email = ("email", Shape.Text);
    private static readonly (string, Shape) Password = ("password", Shape.Text);
    private static readonly (string, Shape) Token = ("token", Shape.Text);

    private static readonly JsonReply Accepted = AdminCalls.Success with { Status = StatusCodes.Status202Accepted };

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

    private static void Post<T>(
        ApiRoutes routes, string path, RouteInfo info, Func<InputNode, T> read, Func<Visitor, T, ValueTask<Reply>> act) =>
        routes.Post(path, info, async call =>
        {
            var input = await call.ReadBodyAsync((Shape.Members)info.Body!, read);
            return await act(await Visitor.OfAsync(call), input);
        });

    private static async ValueTask<Reply> ThenAsync(ValueTask work, Reply reply)
    {
        await work;
        return reply;
    }

    private void MapSignUp(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/register",
            Info("register", "Sign up, and get a link to confirm the address by", Email, Password, ("name?", Shape.Text)) with
            {
                Status = Accepted.Status,
            },
            node => (Profile: new UserProfile(node.Name(), node.Email()), Password: node["password"].RequiredText()),
            (visitor, input) => ThenAsync(signUps.RegisterAsync(visitor, input.Profile, input.Password), Accepted));
        Post(
            routes,
            "/auth/verify-email",
            Info("verifyEmail", "Confirm an address, which makes its account", Token),
            node => node["token"].RequiredText(),
            (visitor, token) => ThenAsync(signUps.VerifyAsync(visitor, token), AdminCalls.Success));
    }

    private void MapLogIn(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/login",
            Info("logIn", "Get tokens for an address and a password", Email, Password) with
            {
                Reply = LogInReply.Shape,
            },
            node => (Email: node.Email(), Password: node["password"].RequiredText()),
            async (visitor, input) => (await logIns.WithPasswordAsync(visitor, input.Email, input.Password)).ToReply());
        Post(
            routes,
            "/auth/refresh",
            Info(
                "refresh",
                "Get new tokens. A second use of a refresh token ends its sign-in",
                ("refreshToken", Shape.Text)) with
            {
                Reply = LogInReply.Shape,
            },
            node => node["refreshToken"].RequiredText(),
            async (visitor, token) => (await logIns.RefreshAsync(visitor, token)).ToReply());
    }

    private void MapReset(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/forgot-password",
            Info("forgotPassword", "Get a link to choose a new password by", Email) with { Status = Accepted.Status },
            AccountInput.Email,
            (visitor, email) => ThenAsync(passwords.MailResetLinkAsync(visitor, email), Accepted));
        Post(
            routes,
            "/auth/reset-password",
            Info("resetPassword", "Choose a new password, and end every sign-in", Token, Password),
            node => (Token: node["token"].RequiredText(), Password: node["password"].RequiredText()),
            (visitor, input) => ThenAsync(passwords.ResetAsync(visitor, input.Token, input.Password), AdminCalls.Success));
    }

    private void MapMagicLink(ApiRoutes routes)
    {
        Post(
            routes,
            "/auth/magic-link",
            Info("requestMagicLink", "Get a link to sign in by", Email) with { Status = Accepted.Status },
            AccountInput.Email,
            (visitor, email) => ThenAsync(logIns.MailMagicLinkAsync(visitor, email), Accepted));
        Post(
            routes,
            "/auth/magic-link/login",
            Info("logInWithMagicLink", "Get tokens for the token of a magic link", Token) with { Reply = LogInReply.Shape },
            node => node["token"].RequiredText(),
            async (visitor, token) => (await logIns.WithMagicLinkAsync(visitor, token)).ToReply());
    }
}
