using Relate.Engine;
using Relate.Http;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Accounts.ProfileRoutes), Order = 20)]

namespace Relate.Accounts;

/// <summary>What a user does with their own account. A token that an OAuth client holds may do none of it.</summary>
internal sealed class ProfileRoutes(AccountSetup setup, PasswordChanges passwords, TimeProvider time) : IRouteGroup
{
    private const string Profile = "/auth/profile";

    private static readonly Shape.Members Changes = Shape.Object(("name?", Shape.AnyOf(Shape.Text, Shape.Null)));
    private static readonly Shape.Members NewPassword =
        Shape.Object(("currentPassword", Shape.Text), ("newPassword", Shape.Text));
    private static readonly Shape.Members LogOut = Shape.Object(("everywhere?", Shape.Boolean));

    public void Map(ApiRoutes routes)
    {
        if (!setup.HasAccounts)
        {
            return;
        }

        routes.Get(
            Profile,
            Info("getProfile", "Get your own profile") with { Reply = UserRoutes.UserShape },
            async call => Reply.Json((await UserOfAsync(await SessionOfAsync(call), call)).WriteTo));
        routes.Patch(
            Profile,
            Info("updateProfile", "Change your name") with { Body = Changes, Reply = UserRoutes.UserShape },
            UpdateAsync);
        routes.Put(
            $"{Profile}/password",
            Info("changePassword", "Change your password, end every sign-in, and start a new one") with
            {
                Body = NewPassword,
                Reply = LogInReply.Shape,
            },
            ChangePasswordAsync);
        routes.Post(
            "/auth/logout",
            Info("logOut", "End this sign-in, or all of yours") with { Body = LogOut, Reply = AdminCalls.SuccessShape },
            LogOutAsync);
    }

    private static RouteInfo Info(string name, string summary) => new("accounts", name, summary) { KeepsNoReply = true };

    private static ValueTask<User> UserOfAsync(Session session, ApiCall call) =>
        session.ReadAsync(work => ValueTask.FromResult(work.SignedInUser), call.Aborted);

    /// <summary>
    /// The signed-in user's session. It reads the token even with <c>--open</c>, to know whose account is meant.
    /// </summary>
    private async ValueTask<Session> SessionOfAsync(ApiCall call)
    {
        var session = call.Session;
        if (setup.Api.Open)
        {
            var token = call.Http.Request.Headers.Authorization.ToString().Split(' ')[^1];
            var caller = TokenPair.CallerOf(token, time.GetUtcNow()) ?? throw UnauthorizedException.NoCredentials();
            session = session with { Caller = caller };
        }

        var policy = await session.ReadAsync(work => ValueTask.FromResult(work.Access.Policy), call.Aborted);
        return session.Caller is AccountCaller ? session
            : policy.IsAnonymous ? throw UnauthorizedException.NoCredentials()
            : throw new ForbiddenException("This route takes only the access token of a log-in with an account.");
    }

    private async ValueTask<Reply> UpdateAsync(ApiCall call)
    {
        var session = await SessionOfAsync(call);
        var (isGiven, name) = await call.ReadBodyAsync(Changes, node => (node["name"].Exists, node.Name()));
        var user = await session.WriteAsync(
            work => isGiven
                ? new UserStore(work).UpdateAsync(work.SignedInUser, UserProfile.Of(work.SignedInUser) with { Name = name })
                : new(work.SignedInUser),
            call.Aborted);
        return Reply.Json(user.WriteTo);
    }

    private async ValueTask<Reply> ChangePasswordAsync(ApiCall call)
    {
        var session = await SessionOfAsync(call);
        var (current, password) = await call.ReadBodyAsync(
            NewPassword, node => (node["currentPassword"].RequiredText(), node["newPassword"].RequiredText()));
        return (await passwords.ChangeAsync(call.Http, session, current, password)).ToReply();
    }

    private async ValueTask<Reply> LogOutAsync(ApiCall call)
    {
        var session = await SessionOfAsync(call);
        var everywhere = await call.ReceiveBodyAsync() is not []
            && await call.ReadBodyAsync(LogOut, node => node["everywhere"].Boolean() ?? false);
        await session.WriteAsync(
            async work =>
            {
                await new SignInStore(work).EndAsync(((AccountCaller)session.Caller).SignInId);
                if (everywhere)
                {
                    await new UserStore(work).SignOutAsync(work.SignedInUser);
                }
            },
            call.Aborted);
        return AdminCalls.Success;
    }
}
