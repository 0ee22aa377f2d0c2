using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>
/// A workspace's users. Each change is audited and keeps the last admin; whether the caller may make it is not checked here.
/// </summary>
internal readonly struct UserStore(UnitOfWork work)
{
    public async ValueTask<User?> FindAsync(string id) =>
        await work.SystemRecords.FindAsync(User.Schema, id).ConfigureAwait(false) is { } record ? new User(record) : null;

    public async ValueTask<User> GetAsync(string id) =>
        await FindAsync(id).ConfigureAwait(false) ?? throw new AccessEntryNotFoundException("user", id);

    public async ValueTask<User?> FindAsync(Identity identity) =>
        await work.SystemRecords.FindAsync(Identity.Schema, identity.RecordId).ConfigureAwait(false) is { } link
            ? await FindAsync(link[Identity.UserField].Text).ConfigureAwait(false)
            : null;

    public ValueTask<List<Identity>> IdentitiesAsync(User user) =>
        work.SystemRecords.MatchAsync(Identity.Schema, Filter.Equal(Identity.UserField, user.Id))
            .Select(link => new Identity(link[Identity.ProviderField].Text, link[Identity.SubjectField].Text))
            .ToListAsync();

    /// <param name="profile">Their name and address.</param>
    /// <param name="roles">Null for the default role, which only a person gets.</param>
    /// <param name="kind">A person or an application.</param>
    public async ValueTask<User> CreateAsync(
        UserProfile profile, IReadOnlyCollection<string>? roles = null, string kind = User.Person)
    {
        roles ??= kind == User.Person && work.Schema.Access.DefaultRole is { } role ? [role] : [];
        await new RoleStore(work).RequireAsync(roles, "roles").ConfigureAwait(false);
        var draft = profile.Onto(work.SystemRecords.New(User.Schema))
            .With(User.KindField, kind)
            .With(User.StatusField, User.Active)
            .With(User.RolesField, RoleNames.Join(roles));
        return await SaveAsync(draft, "user.created", roles).ConfigureAwait(false);
    }

    /// <summary>
    /// Makes the user of someone who signs themselves up. If they cannot have their address because another user has it,
    /// they are made without one: an address never joins them to that user.
    /// </summary>
    /// <inheritdoc cref="CreateAsync"/>
    public async ValueTask<User> SignUpAsync(
        UserProfile profile, IReadOnlyCollection<string>? roles = null, string kind = User.Person)
    {
        var holders = profile.Email is { } email
            ? await new UserAddresses(work.SystemRecords).HoldersAsync(email).ConfigureAwait(false)
            : [];
        if (holders is [var holder] && profile.IsEmailVerified && UserAddresses.YieldToOwner(holders))
        {
            var without = UserProfile.Of(holder) with { Email = null };
            await SaveAsync(without.Onto(Edit(holder)), "user.addressYielded").ConfigureAwait(false);
        }
        else if (holders.Count > 0)
        {
            profile = profile with { Email = null };
        }

        return await CreateAsync(profile, roles, kind).ConfigureAwait(false);
    }

    /// <exception cref="DuplicateRecordException">The identity leads to another user.</exception>
    public async ValueTask LinkAsync(User user, Identity identity)
    {
        if (await FindAsync(identity).ConfigureAwait(false) is not { } holder)
        {
            var draft = work.SystemRecords.New(Identity.Schema, identity.RecordId)
                .With(Identity.ProviderField, identity.Provider)
                .With(Identity.SubjectField, identity.Subject)
                .With(Identity.UserField, user.Id);
            await work.SystemRecords.PutAsync(draft).ConfigureAwait(false);
        }
        else if (holder.Id != user.Id)
        {
            throw new DuplicateRecordException($"Another user has this {identity.Provider} identity.");
        }
    }

    public async ValueTask UnlinkAsync(Identity identity)
    {
        if (await work.SystemRecords.FindAsync(Identity.Schema, identity.RecordId).ConfigureAwait(false) is { } link)
        {
            await work.SystemRecords.DeleteAsync(Identity.Schema, link).ConfigureAwait(false);
        }
    }

    public ValueTask<User> UpdateAsync(User user, UserProfile profile) => SaveAsync(profile.Onto(Edit(user)), "user.changed");

    /// <summary>Refuses the user from their next request on, and ends their sign-ins for good.</summary>
    public ValueTask<User> BanAsync(User user) =>
        SaveAsync(Banned(user).With(User.DeactivatedField, Value.Missing), "user.banned");

    /// <summary>A ban that a directory makes, and may lift. If an admin has banned the user, that ban stays.</summary>
    public ValueTask<User> DeactivateAsync(User user) =>
        user.IsBanned ? new(user) : SaveAsync(Banned(user).With(User.DeactivatedField, true), "user.banned");

    public ValueTask<User> UnbanAsync(User user) =>
        SaveAsync(Edit(user).With(User.StatusField, User.Active).With(User.DeactivatedField, Value.Missing), "user.unbanned");

    /// <summary>Ends all the user's sign-ins.</summary>
    public ValueTask<User> SignOutAsync(User user) => SaveAsync(SignedOut(user), "user.signedOut");

    public async ValueTask<User> AddRoleAsync(User user, string role)
    {
        await new RoleStore(work).RequireAsync([role], "role").ConfigureAwait(false);
        var roles = user.Roles.Union([role]).ToList();
        return roles.Count <= RoleStore.MaxHeld
            ? await SaveAsync(Edit(user).With(User.RolesField, RoleNames.Join(roles)), "user.roleAdded", [role])
                .ConfigureAwait(false)
            : throw new RecordValidationException("role", $"A user can be given at most {RoleStore.MaxHeld} roles.");
    }

    public ValueTask<User> RemoveRoleAsync(User user, string role) =>
        SaveAsync(Edit(user).With(User.RolesField, RoleNames.Join(user.Roles.Except([role]))), "user.roleRemoved", [role]);

    /// <summary>Replaces the roles that come with the user's groups. Those given in person stay.</summary>
    public async ValueTask<User> SetGroupRolesAsync(User user, IReadOnlyCollection<string> roles)
    {
        await new RoleStore(work).RequireAsync(roles, "roles").ConfigureAwait(false);
        return await SaveAsync(Edit(user).With(User.GroupRolesField, RoleNames.Join(roles)), "user.groupRolesChanged", roles)
            .ConfigureAwait(false);
    }

    /// <summary>Deletes the user and their identities. Their records stay, and they may sign up again as someone new.</summary>
    public async ValueTask DeleteAsync(User user)
    {
        await RequireUnusedAsync(user).ConfigureAwait(false);
        var rows = work.SystemRecords;
        var wasAdmin = await IsAdminAsync(user).ConfigureAwait(false);
        await LastAdmin.KeepAsync(work, wasAdmin, () => rows.DeleteAsync(User.Schema, user.Record).ThenTrue())
            .ConfigureAwait(false);
        await AuditTrail.AddAsync(work, "user.deleted", user.Id).ConfigureAwait(false);
    }

    private static RecordDraft Edit(User user) => new(User.Schema, user.Record);

    private RecordDraft Banned(User user) => user.IsBanned ? Edit(user) : SignedOut(user).With(User.StatusField, User.Banned);

    private RecordDraft SignedOut(User user) =>
        Edit(user).With(User.SignedOutAtField, work.Now).With(User.GenerationField, user.Generation + 1);

    /// <summary>Refuses to delete a user that an OAuth client acts as. The ref check would too, but without naming it.</summary>
    private async ValueTask RequireUnusedAsync(User user)
    {
        var restrictions = IncomingRef.To(User.Schema.Name, work.Table)
            .Where(reference => reference is { Holder.IsSystem: true, OnDelete: OnDelete.Restrict });
        foreach (var (holder, field, _) in restrictions)
        {
            var holders = work.SystemRecords.MatchAsync(holder, Filter.Equal(field, user.Id));
            if (await holders.FirstOrDefaultAsync().ConfigureAwait(false) is { } record)
            {
                var kind = holder.Name.TrimStart('_');
                throw new AccessConflictException(
                    "USER_IN_USE", $"The {kind} {record.Id} acts as this user. Delete that {kind} instead, or ban the user.");
            }
        }
    }

    private ValueTask<bool> IsAdminAsync(User user) => LastAdmin.IsAmongAsync(work, user.IsBanned ? [] : user.AllRoles);

    private async ValueTask<User> SaveAsync(RecordDraft draft, string action, IEnumerable<string>? roles = null)
    {
        draft[User.RoleSetField] =
            RoleNames.Join([.. RoleNames.Split(draft[User.RolesField]), .. RoleNames.Split(draft[User.GroupRolesField])]);
        if (draft.Before is { } unchanged && !draft.Changed.Any())
        {
            return new User(unchanged);
        }

        await new UserAddresses(work.SystemRecords).RequireUniqueAsync(draft).ConfigureAwait(false);
        var wasAdmin = draft.Before is { } before && await IsAdminAsync(new User(before)).ConfigureAwait(false);
        var record = await LastAdmin.PutAsync(work, draft, wasAdmin).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, action, draft.Id, roles is null ? null : AuditTrail.Naming(roles)).ConfigureAwait(false);
        return new User(record);
    }
}
