using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

internal static class SignedIn
{
    extension(UnitOfWork work)
    {
        /// <summary>The user of a session whose caller is a <see cref="SignInCaller"/>.</summary>
        public User SignedInUser => work.Access.Policy.Principal.User!.Value;
    }
}
