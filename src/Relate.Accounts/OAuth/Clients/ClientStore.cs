using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>A workspace's OAuth clients. Each change is audited; whether the caller may make it is not checked here.</summary>
internal readonly struct ClientStore(UnitOfWork work)
{
    public async ValueTask<OAuthClient?> FindAsync(string clientId) =>
        PlacedId.Parse(clientId) is var (workspace, id) && workspace == work.WorkspaceName
        && await work.SystemRecords.FindAsync(OAuthClient.Schema, id) is { } record
            ? new OAuthClient(workspace, record)
            : null;

    public async ValueTask<OAuthClient> GetAsync(string clientId) =>
        await FindAsync(clientId) ?? throw new AccessEntryNotFoundException("client", clientId);

    public async ValueTask<User?> UserOfAsync(OAuthClient client) =>
        client.UserId is { } id ? await new UserStore(work).FindAsync(id) : null;

    public async ValueTask<IReadOnlyList<string>> RolesOfAsync(OAuthClient client) => (await UserOfAsync(client))?.Roles ?? [];

    public ValueTask<OAuthClient> CreateAsync(ClientInput input, string secret)
    {
        var draft = work.SystemRecords.New(OAuthClient.Schema)
            .With(OAuthClient.SecretField, input.IsConfidential ? Secrets.Hash(secret) : null);
        return SaveAsync(draft, input, user: null, "client.created");
    }

    /// <summary>Refuses to take away a scope or grant if that would lock out the workspace's last admin.</summary>
    public async ValueTask<OAuthClient> UpdateAsync(OAuthClient client, ClientInput input)
    {
        var (store, user) = (this, await UserOfAsync(client));
        var draft = new RecordDraft(OAuthClient.Schema, client.Record);
        return await LastAdmin.KeepAsync(work, user is not null, () => store.SaveAsync(draft, input, user, "client.changed"));
    }

    /// <summary>Also ends the tokens that the client got with its old secret through <c>client_credentials</c>.</summary>
    public async ValueTask<OAuthClient> ReplaceSecretAsync(OAuthClient client, string secret)
    {
        if (client.SecretHash is null)
        {
            throw new RecordValidationException(null, "A public client has no secret.");
        }

        if (await UserOfAsync(client) is { } user)
        {
            await new UserStore(work).SignOutAsync(user);
        }

        var draft = new RecordDraft(OAuthClient.Schema, client.Record).With(OAuthClient.SecretField, Secrets.Hash(secret));
        return await PutAsync(draft, "client.secretReplaced");
    }

    /// <summary>Deletes the client and its user.</summary>
    public async ValueTask DeleteAsync(OAuthClient client)
    {
        var rows = work.SystemRecords;
        await LastAdmin.KeepAsync(work, client.UserId is not null, async () =>
        {
            await rows.DeleteAsync(OAuthClient.Schema, client.Record);
            return true;
        });
        await AuditTrail.AddAsync(work, "client.deleted", client.ClientId);
        if (await UserOfAsync(client) is { } user)
        {
            await new UserStore(work).DeleteAsync(user);
        }
    }

    private async ValueTask<OAuthClient> SaveAsync(RecordDraft draft, ClientInput input, User? user, string action) =>
        await PutAsync(
        draft.With(OAuthClient.NameField, input.Name)
            .With(OAuthClient.GrantTypesField, OAuthClient.Join(input.GrantTypes))
            .With(OAuthClient.RedirectUrisField, OAuthClient.Join(input.RedirectUris))
            .With(OAuthClient.ScopesField, OAuthClient.Join(input.Scopes))
            .With(OAuthClient.SkipConsentField, input.SkipsConsent)
            .With(OAuthClient.UserField, (await SaveUserAsync(input, user))?.Id),
        action);

    /// <summary>A client gets its user when it is first given a role.</summary>
    private async ValueTask<User?> SaveUserAsync(ClientInput input, User? known)
    {
        var users = new UserStore(work);
        if (known is not { } user)
        {
            return input.Roles.Count == 0
                ? null
                : await users.CreateAsync(new UserProfile(input.Name, null), input.Roles, User.Application);
        }

        foreach (var role in input.Roles.Except(user.Roles).ToList())
        {
            user = await users.AddRoleAsync(user, role);
        }

        foreach (var role in user.Roles.Except(input.Roles).ToList())
        {
            user = await users.RemoveRoleAsync(user, role);
        }

        return await users.UpdateAsync(user, UserProfile.Of(user) with { Name = input.Name });
    }

    private async ValueTask<OAuthClient> PutAsync(RecordDraft draft, string action)
    {
        var client = new OAuthClient(work.WorkspaceName, await work.SystemRecords.PutAsync(draft));
        await AuditTrail.AddAsync(work, action, client.ClientId);
        return client;
    }
}
