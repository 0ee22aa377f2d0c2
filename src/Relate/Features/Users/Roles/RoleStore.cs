using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>The roles of relate.json and those of one workspace. Where both have a name, relate.json wins.</summary>
internal readonly struct RoleStore(UnitOfWork work)
{
    /// <summary>The most roles for one caller. Each of their requests reads the row of every role that they hold.</summary>
    public const int MaxHeld = 100;

    public static readonly Field Definition = new("definition", JsonType.Instance);

    public static ObjectSchema Schema { get; } = new("_role", [Definition]);

    private AccessSchema Declared => work.Schema.Access;

    public async ValueTask<Role?> FindAsync(string name) =>
        Declared.Roles.GetValueOrDefault(name)
        ?? (await work.SystemRecords.FindAsync(Schema, name).ConfigureAwait(false) is { } record ? Read(record) : null);

    public async ValueTask<Role> GetAsync(string name) =>
        await FindAsync(name).ConfigureAwait(false) ?? throw new AccessEntryNotFoundException("role", name);

    /// <summary>Those of the names that are roles. The others give nothing.</summary>
    public async ValueTask<List<Role>> FindAsync(IEnumerable<string> names)
    {
        var roles = new List<Role>();
        foreach (var name in names.Distinct())
        {
            if (await FindAsync(name).ConfigureAwait(false) is { } role)
            {
                roles.Add(role);
            }
        }

        return roles;
    }

    public async ValueTask<List<Role>> ListAsync()
    {
        var stored = await work.SystemRecords.MatchAsync(Schema, Filter.All).Select(Read).ToListAsync().ConfigureAwait(false);
        return [.. Declared.Roles.Values.Concat(stored).DistinctBy(role => role.Name)];
    }

    /// <summary>Refuses roles that are about to be given, unless all exist.</summary>
    public async ValueTask RequireAsync(IReadOnlyCollection<string> names, string field)
    {
        if (names.Count > MaxHeld)
        {
            throw new RecordValidationException(field, $"One caller can be given at most {MaxHeld} roles.");
        }

        foreach (var name in names)
        {
            if (await FindAsync(name).ConfigureAwait(false) is null)
            {
                var known = (await ListAsync().ConfigureAwait(false)).Select(role => role.Name);
                throw new RecordValidationException(
                    field, $"There is no role {Quote.Text(name)}. {Quote.Suggestion(name, known)}");
            }
        }
    }

    /// <summary>Creates or replaces a role from <c>{"permissions", "hidden", "description"}</c>.</summary>
    public async ValueTask<Role> PutAsync(string name, JsonElement json)
    {
        RequireManaged(name);
        var reader = Declared.Reader;
        var role = InputNode.Read(json, node => reader.Read(name, node));
        var draft = await work.SystemRecords.FindOrNewAsync(Schema, name).ConfigureAwait(false);
        var before = draft.Before;
        var wasAdmin = before is not null && Read(before).IsAdmin;
        await LastAdmin.PutAsync(work, draft.With(Definition, Value.OfJson(json)), wasAdmin).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, before is null ? "role.created" : "role.changed", name, json.GetRawText())
            .ConfigureAwait(false);
        return role;
    }

    /// <summary>Refuses a role that someone holds, or they would gain any later role of the same name.</summary>
    public async ValueTask DeleteAsync(string name)
    {
        RequireManaged(name);
        var record = await work.SystemRecords.FindAsync(Schema, name).ConfigureAwait(false)
            ?? throw new AccessEntryNotFoundException("role", name);
        if (await RoleHolders.UsersAsync(work.SystemRecords, IncludesIt).AnyAsync().ConfigureAwait(false)
            || await RoleHolders.AnyKeyAsync(work, IncludesIt).ConfigureAwait(false))
        {
            throw new AccessConflictException("ROLE_IN_USE", $"A user or key holds {Quote.Text(name)}. Take it from them first.");
        }

        await work.SystemRecords.DeleteAsync(Schema, record).ConfigureAwait(false);
        await AuditTrail.AddAsync(work, "role.deleted", name).ConfigureAwait(false);

        ValueTask<bool> IncludesIt(IReadOnlyList<string> roles) => new(roles.Contains(name));
    }

    private void RequireManaged(string name)
    {
        if (!RoleReader.IsName(name))
        {
            throw new RecordValidationException("name", RoleReader.NameRule);
        }

        if (Declared.Roles.ContainsKey(name))
        {
            throw new AccessConflictException("ROLE_DECLARED", $"{Quote.Text(name)} can be changed only in relate.json.");
        }
    }

    private Role Read(StoredRecord record)
    {
        var reader = Declared.Reader;
        return Declared.ParsedRoles.GetValue(record.Json, _ =>
        {
            var faults = new List<ValidationIssue>();
            var role = reader.Read(record.Id, new InputNode(record[Definition].ToElement(), "", faults));

            // The reader leaves out a permission whose filter has $caller inside a text. Such a role may be in use, and the
            // rest of it is sound. After any other fault, what is left might show a field that was meant to be hidden.
            var isRestSound = faults.TrueForAll(fault => fault.Message == RowFilter.CallerInsideText);
            return faults is [var first, ..]
                ? role with { Grants = isRestSound ? role.Grants : [], Fault = $"{first.Path}: {first.Message}" }
                : role;
        });
    }
}
