using Relate.Model;

namespace Relate.Users;

/// <summary>A caller who is one of the workspace's users, and not a key or an anonymous visitor.</summary>
internal sealed record UserPrincipal : Principal
{
    public UserPrincipal(User user)
        : base(user.Id, user.Kind) => (User, Name) = (user, user.Name);

    public User User { get; }

    public override string? VerifiedEmail => User.IsEmailVerified ? User.Email : null;

    public override string? Attribute(string name) => User.Attribute(name);
}

internal static class UserPrincipals
{
    extension(Principal principal)
    {
        /// <summary>Null for a key, and for those who have not signed in.</summary>
        public User? User => (principal as UserPrincipal)?.User;
    }
}
