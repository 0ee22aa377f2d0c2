using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>A workspace's API keys. Each change is audited; whether the caller may make it is not checked here.</summary>
internal readonly struct KeyStore(UnitOfWork work)
{
    private const int MaxNameLength = 200;

    public async ValueTask<ApiKey?> FindAsync(string id) =>
        await work.SystemRecords.FindAsync(ApiKey.Schema, id).ConfigureAwait(false) is { } record ? new ApiKey(record) : null;

    public async ValueTask<ApiKey> GetAsync(string id) =>
        await FindAsync(id).ConfigureAwait(false) ?? throw new AccessEntryNotFoundException("key", id);

    /// <summary>The secret is made outside the transaction, so that every attempt stores the same one.</summary>
    public async ValueTask<ApiKey> CreateAsync(
        KeySecret secret, IReadOnlyCollection<string> roles, string? name = null, DateTimeOffset? expiresAt = null)
    {
        if (roles.Count == 0)
        {
            throw new RecordValidationException("roles", "A key needs at least one role.");
        }

        if (name?.Length > MaxNameLength)
        {
            throw new RecordValidationException("name", $"The name of a key has at most {MaxNameLength} characters.");
        }

        if (expiresAt <= work.Now)
        {
            throw new RecordValidationException("expiresAt", "The time at which a key expires must be in the future.");
        }

        await new RoleStore(work).RequireAsync(roles, "roles").ConfigureAwait(false);
        var draft = work.SystemRecords.New(ApiKey.Schema, secret.Id)
            .With(ApiKey.NameField, name)
            .With(ApiKey.HashField, secret.Hash)
            .With(ApiKey.RolesField, RoleNames.Join(roles))
            .With(ApiKey.ExpiresAtField, expiresAt ?? Value.Missing);
        await AuditTrail.AddAsync(work, "key.created", secret.Id, AuditTrail.Naming(roles)).ConfigureAwait(false);
        return new ApiKey(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>The key stays on record, since it may own records and appear in the audit trail.</summary>
    public async ValueTask RevokeAsync(string id)
    {
        var key = await GetAsync(id).ConfigureAwait(false);
        if (key.StatusAt(work.Now) == ApiKey.Revoked)
        {
            return;
        }

        var draft = new RecordDraft(ApiKey.Schema, key.Record).With(ApiKey.RevokedAtField, work.Now);
        var wasAdmin = await LastAdmin.IsAmongAsync(work, key.Roles).ConfigureAwait(false);
        await LastAdmin.PutAsync(work, draft, wasAdmin).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, "key.revoked", id).ConfigureAwait(false);
    }
}
