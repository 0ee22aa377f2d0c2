using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>A user can sign in if their address finds their account, and they have a password or can be sent a link.</summary>
internal sealed class AccountSignIn(AccountSetup setup) : ISignInMethod
{
    public async ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId) =>
        setup.HasAccounts
        && await new UserStore(work).GetAsync(userId) is { Email: { } email }
        && await Account.FindAsync(work, email) is { } account
        && account.User.Id == userId
        && (account.PasswordHash is not null || await new UserAddresses(work.SystemRecords).HoldersAsync(email) is [_]);
}
