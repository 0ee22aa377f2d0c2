using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>The secrets and the lifetime that a sign-in has until it is next renewed.</summary>
/// <param name="Renewal">The secret that the next renewal must bring.</param>
/// <param name="Lifetime">How long it lasts without one.</param>
/// <param name="AccessToken">Null for OAuth, whose access tokens are signed.</param>
internal sealed record SignInTerm(string Renewal, TimeSpan Lifetime, string? AccessToken = null);

internal readonly struct SignInStore(UnitOfWork work)
{
    public async ValueTask<SignIn?> FindAsync(string id) =>
        await work.SystemRecords.FindAsync(SignIn.Schema, id) is { } record ? new SignIn(record) : null;

    /// <returns>Null unless the sign-in still holds.</returns>
    public async ValueTask<User?> FindUserAsync(string id) =>
        await FindAsync(id) is { } signIn ? await UserOfAsync(signIn) : null;

    /// <param name="id">Names the sign-in in its tokens.</param>
    /// <param name="user">The user as read when the password was checked, so a sign-out since then ends this sign-in.</param>
    /// <param name="term">Its first secrets.</param>
    public ValueTask StartAsync(string id, User user, SignInTerm term) => SaveAsync(
        work.SystemRecords.New(SignIn.Schema, id).With(SignIn.UserField, user.Id).With(SignIn.GenerationField, user.Generation), term);

    /// <summary>Renews a sign-in. A secret that was already used may have been stolen, so it ends the sign-in instead.</summary>
    /// <returns>Null if it was not renewed. The transaction must commit even so.</returns>
    public async ValueTask<User?> RenewAsync(string id, string renewal, SignInTerm next)
    {
        if (await FindAsync(id) is not { } signIn || await UserOfAsync(signIn) is not { } user)
        {
            return null;
        }

        if (!Secrets.Matches(renewal, signIn.Record[SignIn.RenewalField].Text))
        {
            await EndAsync(id);
            await AuditTrail.AddAsync(work, "user.tokenReused", user.Id);
            return null;
        }

        var draft = new RecordDraft(SignIn.Schema, signIn.Record);
        await SaveAsync(draft.With(SignIn.FormerAccessField, signIn.Record[SignIn.AccessField]), next);
        return user;
    }

    /// <returns>False if there was no such sign-in.</returns>
    public async ValueTask<bool> EndAsync(string id)
    {
        if (await FindAsync(id) is not { } signIn)
        {
            return false;
        }

        await work.SystemRecords.DeleteAsync(SignIn.Schema, signIn.Record);
        return true;
    }

    private async ValueTask<User?> UserOfAsync(SignIn signIn) =>
        await new UserStore(work).FindAsync(signIn.UserId) is { IsBanned: false } user && signIn.HoldsFor(user, work.Now)
            ? user
            : null;

    private async ValueTask SaveAsync(RecordDraft draft, SignInTerm term) => await work.SystemRecords.PutAsync(draft
        .With(SignIn.RenewalField, Secrets.Hash(term.Renewal))
        .With(SignIn.AccessField, term.AccessToken is { } token ? Secrets.Hash(token) : null)
        .With(Expiry.At, work.Now + term.Lifetime));
}
