using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

internal readonly struct LinkStore(UnitOfWork work)
{
    /// <summary>Makes the token that will turn a registration into a user.</summary>
    public ValueTask<string> IssueAsync(UserProfile profile, string passwordHash, TimeSpan lifetime) => IssueAsync(
        LinkPurpose.Verify,
        lifetime,
        draft => draft.With(Link.EmailField, profile.Email).With(Link.NameField, profile.Name)
            .With(Link.PasswordHashField, passwordHash));

    public ValueTask<string> IssueAsync(User user, string purpose, TimeSpan lifetime) => IssueAsync(
        purpose,
        lifetime,
        draft =>
            draft.With(Link.EmailField, user.Email).With(Link.UserField, user.Id).With(Link.GenerationField, user.Generation));

    /// <exception cref="RecordValidationException">There is no such link, or it has expired.</exception>
    public async ValueTask<Link> GetAsync(string token, string purpose) =>
        await work.SystemRecords.FindAsync(Link.Schema, Secrets.Hash(token)) is { } record
        && record[Link.PurposeField] == purpose
        && record[Expiry.At].Date > work.Now
            ? new Link(record)
            : throw Dead();

    /// <summary>Deletes the link in the transaction that acts on it, so that it works exactly once.</summary>
    public async ValueTask<Link> UseAsync(string token, string purpose)
    {
        var link = await GetAsync(token, purpose);
        await work.SystemRecords.DeleteAsync(Link.Schema, link.Record);
        return link;
    }

    /// <summary>Also refuses a link whose user has since changed their address, or had their sign-ins ended.</summary>
    public async ValueTask<Account> UseForAccountAsync(string token, string purpose)
    {
        var link = await UseAsync(token, purpose);
        return await Account.FindAsync(work, link.Email) is { } account
            && link.Record[Link.UserField] == account.User.Id
            && link.Record[Link.GenerationField].Int64 == account.User.Generation
                ? account
                : throw Dead();
    }

    /// <summary>Uses a link that was sent by mail. It is also refused if several users have its address.</summary>
    public async ValueTask<Account> UseMailedAsync(string token, string purpose)
    {
        await RequireUnsharedAsync((await GetAsync(token, purpose)).Email);
        return await UseForAccountAsync(token, purpose);
    }

    /// <summary>If two users have an address, a link that is mailed to it could sign one of them in as the other.</summary>
    public async ValueTask RequireUnsharedAsync(string email)
    {
        if (await new UserAddresses(work.SystemRecords).HoldersAsync(email) is { Count: > 1 })
        {
            throw new RecordValidationException(
                "token", "Several users have this address, so no link works for it until an admin has given each their own.");
        }
    }

    private static RecordValidationException Dead() => new("token", "This link has expired or has been used. Ask for a new one.");

    private async ValueTask<string> IssueAsync(string purpose, TimeSpan lifetime, Func<RecordDraft, RecordDraft> fill)
    {
        var token = Secrets.New();
        var draft = work.SystemRecords.New(Link.Schema, Secrets.Hash(token)).With(Link.PurposeField, purpose);
        await work.SystemRecords.PutAsync(fill(draft).With(Expiry.At, work.Now + lifetime));
        return token;
    }
}
