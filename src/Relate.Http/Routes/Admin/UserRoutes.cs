using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Http.UserRoutes), Order = 20)]

namespace Relate.Http;

internal sealed class UserRoutes : IRouteGroup
{
    private const string Users = "/admin/users";
    private const string One = Users + "/{id}";

    public static readonly Shape UserShape = Shape.Object(
        ("id", Shape.Text),
        ("kind", Shape.OneOf(User.Person, User.Application)),
        ("name?", Shape.Text),
        ("email?", Shape.Text),
        ("emailVerified?", Shape.Boolean),
        ("attributes?", Shape.MapOf(Shape.Text)),
        ("status", Shape.OneOf(User.Active, User.Banned)),
        ("roles", Shape.Texts),
        ("groupRoles", Shape.Texts),
        ("createdAt", Shape.Date),
        ("updatedAt", Shape.Date)).Called("AdminUser").Exported("User");

    private static readonly Shape Details = Shape.Object(
        ("user", UserShape),
        ("roles", Shape.Texts),
        ("identities", Shape.ArrayOf(Shape.Object(("provider", Shape.Text), ("subject", Shape.Text))))).Exported("UserDetails");

    private static readonly Shape Page = Shape.Object(
        ("users", Shape.ArrayOf(UserShape)), ("total", Shape.Integer), ("limit", Shape.Integer), ("offset", Shape.Integer))
        .Exported("UserPage");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Users,
            Info("listUsers", "List the users, oldest first") with { Parameters = UserHandlers.ListParameters, Reply = Page },
            UserHandlers.ListAsync);
        routes.Post(
            Users,
            Info("createUser", "Add a user ahead of their first sign-in").Creating(UserInput.NewShape, Details),
            UserHandlers.CreateAsync);
        routes.Get(One, Info("getUser", "Get a user with their roles") with { Reply = Details }, UserHandlers.GetAsync);
        routes.Patch(
            One,
            Info("updateUser", "Change a user's profile") with { Body = UserInput.ChangesShape, Reply = Details },
            UserHandlers.UpdateAsync);
        routes.Delete(One, Info("deleteUser", "Delete a user, but not their records"), UserHandlers.DeleteAsync);
        routes.Post(
            $"{One}/ban",
            Info("banUser", "Ban a user and end their sign-ins"),
            call => UserHandlers.ActAsync(call, (users, user) => users.BanAsync(user)));
        routes.Post(
            $"{One}/unban",
            Info("unbanUser", "Let a user sign in again"),
            call => UserHandlers.ActAsync(call, (users, user) => users.UnbanAsync(user)));
        routes.Post(
            $"{One}/sign-out",
            Info("signOutUser", "End all of a user's sign-ins"),
            call => UserHandlers.ActAsync(call, (users, user) => users.SignOutAsync(user)));
        routes.Post(
            $"{One}/roles",
            Info("addUserRole", "Give a user a role") with { Body = Shape.Object(("role", Shape.Text)) },
            call => UserHandlers.ActAsync(call, (users, user) => users.AddRoleAsync(user, UserHandlers.RoleIn(call.Body))));
        routes.Delete(
            $"{One}/roles/{{role}}",
            Info("removeUserRole", "Take a role from a user"),
            call => UserHandlers.ActAsync(call, (users, user) => users.RemoveRoleAsync(user, call["role"])));
    }

    private static RouteInfo Info(string name, string summary) => new("admin", name, summary) { Reply = AdminCalls.SuccessShape };
}
