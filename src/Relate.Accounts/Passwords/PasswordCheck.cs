using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>
/// Judges, hashes and verifies passwords with ASP.NET Core Identity. That is slow on purpose, so it is done outside any
/// transaction. Its options are its own, and leave alone an application that uses Identity for something else.
/// </summary>
internal sealed class PasswordCheck(AccountSetup setup, AttemptLimits attempts, IServiceProvider services)
{
    /// <summary>A placeholder. Identity's hasher and validator require an account, but read nothing from it.</summary>
    private static readonly Account Nobody = new(default, null);

    private readonly PasswordSettings settings = setup.Accounts.Passwords;

    /// <exception cref="RecordValidationException">Lists every rule that the password breaks.</exception>
    public async ValueTask<string> HashNewAsync(Session session, string password, string field)
    {
        using var users = ManagerOf(session);
        var verdict = await new PasswordValidator<Account>().ValidateAsync(users, Nobody, password);
        var faults = verdict.Errors.Select(error => error.Description).ToList();
        if (password.Length > settings.MaxLength)
        {
            faults.Add($"Passwords must be at most {settings.MaxLength} characters.");
        }

        RecordValidationException.ThrowIfAny(faults.ConvertAll(fault => new ValidationIssue(field, fault)));
        return users.PasswordHasher.HashPassword(Nobody, password);
    }

    /// <summary>Finds the user whose address and password these are, within the limit on attempts.</summary>
    public async ValueTask<User> ProveAsync(Visitor visitor, string email, string password) =>
        await TryProveAsync(visitor, email, password) switch
        {
            null => throw new UnauthorizedException(
                "The email address or the password is wrong, or the address is not confirmed yet."),
            { IsBanned: true } => throw new ForbiddenException("You have been banned from this workspace."),
            { } user => user,
        };

    public async ValueTask<User?> TryProveAsync(Visitor visitor, string email, string password)
    {
        await attempts.BeginGuessAsync(visitor, email);
        using var users = ManagerOf(visitor.Session);
        if (await users.FindByNameAsync(email) is not { PasswordHash: not null } account)
        {
            // The reply must take as long as it does for an address that has an account.
            users.PasswordHasher.HashPassword(Nobody, password);
        }
        else if (await users.CheckPasswordAsync(account, password))
        {
            await attempts.ForgiveAsync(visitor, email);
            return account.User;
        }

        await attempts.CountWrongGuessAsync(visitor.Http);
        return null;
    }

    private UserManager<Account> ManagerOf(Session session)
    {
        var rules = new PasswordOptions
        {
            RequiredLength = settings.MinLength,
            RequireUppercase = settings.RequireUppercase,
            RequireLowercase = settings.RequireLowercase,
            RequireDigit = settings.RequireDigit,
            RequireNonAlphanumeric = settings.RequireSymbol,
        };
        return new UserManager<Account>(
            new IdentityStore(session),
            Options.Create(new IdentityOptions { Password = rules }),
            new PasswordHasher<Account>(Options.Create(new PasswordHasherOptions { IterationCount = settings.HashIterations })),
            userValidators: [],
            passwordValidators: [],
            keyNormalizer: null!,
            new IdentityErrorDescriber(),
            services,
            NullLogger<UserManager<Account>>.Instance);
    }
}
