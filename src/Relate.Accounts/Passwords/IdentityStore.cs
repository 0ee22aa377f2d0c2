using Microsoft.AspNetCore.Identity;
using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>One workspace's accounts, for ASP.NET Core Identity. The user name is the email address.</summary>
internal sealed class IdentityStore(Session session) : IUserPasswordStore<Account>
{
    public async Task<Account?> FindByNameAsync(string normalizedUserName, CancellationToken cancellationToken) =>
        await session.ReadAsync(work => Account.FindAsync(work, normalizedUserName), cancellationToken);

    public async Task<Account?> FindByIdAsync(string userId, CancellationToken cancellationToken) => await session.ReadAsync(
        async work => await new UserStore(work).FindAsync(userId) is { } user
            ? await Account.OfAsync(work.SystemRecords, user)
            : null,
        cancellationToken);

    public Task<IdentityResult> CreateAsync(Account user, CancellationToken cancellationToken) =>
        UpdateAsync(user, cancellationToken);

    public async Task<IdentityResult> UpdateAsync(Account user, CancellationToken cancellationToken) =>
        await session.WriteAsync(user.TrySaveAsync, cancellationToken)
            ? IdentityResult.Success
            : IdentityResult.Failed(new IdentityErrorDescriber().ConcurrencyFailure());

    /// <summary>Removes only the password. Users are deleted through the admin API.</summary>
    public Task<IdentityResult> DeleteAsync(Account user, CancellationToken cancellationToken)
    {
        user.PasswordHash = null;
        return UpdateAsync(user, cancellationToken);
    }

    public Task<string> GetUserIdAsync(Account user, CancellationToken cancellationToken) => Task.FromResult(user.User.Id);

    public Task<string?> GetUserNameAsync(Account user, CancellationToken cancellationToken) => Task.FromResult(user.User.Email);

    public Task SetUserNameAsync(Account user, string? userName, CancellationToken cancellationToken) =>
        throw new NotSupportedException("An address is changed on the user, by an admin.");

    /// <summary>The engine compares addresses in any letter case, so there is no other form to keep.</summary>
    public Task<string?> GetNormalizedUserNameAsync(Account user, CancellationToken cancellationToken) =>
        GetUserNameAsync(user, cancellationToken);

    public Task SetNormalizedUserNameAsync(Account user, string? normalizedName, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    public Task<string?> GetPasswordHashAsync(Account user, CancellationToken cancellationToken) =>
        Task.FromResult(user.PasswordHash);

    public Task<bool> HasPasswordAsync(Account user, CancellationToken cancellationToken) =>
        Task.FromResult(user.PasswordHash is not null);

    public Task SetPasswordHashAsync(Account user, string? passwordHash, CancellationToken cancellationToken)
    {
        user.PasswordHash = passwordHash;
        return Task.CompletedTask;
    }

    public void Dispose()
    {
    }
}
