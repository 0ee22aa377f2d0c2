using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>A user who signs in by their email address, with their password's hash if they have set one.</summary>
internal sealed class Account(User user, StoredRecord? stored)
{
    private static readonly Field UserField = new("user", new RefType(User.Schema.Name, OnDelete.Cascade, validates: true));
    private static readonly Field HashField = new("hash", TextType.Instance);

    /// <summary>The stored password hashes. Each record has the same id as its user.</summary>
    public static ObjectSchema Schema { get; } = new("_password", [UserField, HashField])
    {
        Indexes = [IndexDefinition.ForRef(UserField)],
    };

    public User User => user;

    public string? PasswordHash { get; set; } = stored?[HashField].Text;

    /// <summary>
    /// Finds the account of the user who has verified this address. A user who signs in through a provider such as Entra and has
    /// no password is not found, because a mailed link would bypass the provider's second factor.
    /// </summary>
    public static async ValueTask<Account?> FindAsync(UnitOfWork work, string email)
    {
        var holders = await new UserAddresses(work.SystemRecords).HoldersAsync(email);
        Account? invited = null;
        foreach (var owner in holders.Where(holder => holder is { IsEmailVerified: true, Kind: User.Person }))
        {
            var account = await OfAsync(work.SystemRecords, owner);
            if (account.PasswordHash is not null)
            {
                return account;
            }

            invited ??= await new UserStore(work).IdentitiesAsync(account.User) is [] ? account : null;
        }

        return invited;
    }

    public static async ValueTask<Account> OfAsync(SystemRecords records, User user) =>
        new(user, await records.FindAsync(Schema, user.Id));

    /// <summary>Stores <see cref="PasswordHash"/>.</summary>
    /// <returns>False if the password has changed, or the user gone, since this was read.</returns>
    public async ValueTask<bool> TrySaveAsync(UnitOfWork work)
    {
        var current = await work.SystemRecords.FindAsync(Schema, user.Id);
        if (current?[HashField] != stored?[HashField] || await new UserStore(work).FindAsync(user.Id) is null)
        {
            return false;
        }

        var draft = current is null ? work.SystemRecords.New(Schema, user.Id) : new RecordDraft(Schema, current);
        await work.SystemRecords.PutAsync(draft.With(UserField, user.Id).With(HashField, PasswordHash));
        return true;
    }
}
