using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// What a caller's roles allow together. <paramref name="ceiling"/> limits that, for a token issued with only some permissions.
/// <paramref name="opened"/> adds what the request's scope gives to everyone.
/// </summary>
internal sealed class RolePolicy(Principal principal, IReadOnlyList<Role> roles, Role? ceiling = null, Role? opened = null)
    : AccessPolicy
{
    private readonly IReadOnlyList<Role> granting = opened is null ? roles : [.. roles, opened];

    /// <summary>The reads of one transaction may run side by side.</summary>
    private readonly Lock gate = new();
    private Dictionary<ObjectSchema, ObjectAccess>? objects;

    public override Principal Principal => principal;

    public override string CallerId => principal.Id;

    public override IReadOnlyList<Role> Roles => roles;

    public override AccessPolicy Own => opened is null ? this : new RolePolicy(principal, roles, ceiling);

    public override bool IsAdmin { get; } = roles.Any(role => role.IsAdmin) && ceiling?.IsAdmin is not false;

    public override bool IsAnonymous => principal.OwnerId is null;

    public override bool IsNarrowed => ceiling is { IsAdmin: false };

    public override Filter? Reach(ObjectSchema schema, Operation operation) =>
        IsAdmin ? Filter.All : AccessTo(schema).Reach(operation);

    public override IReadOnlySet<string> Hidden(ObjectSchema schema) => IsAdmin ? schema.NeverShown : AccessTo(schema).Hidden;

    public override bool Holds(string name) =>
        roles.Any(role => Names(role, name)) && (ceiling is null || Names(ceiling, name));

    /// <summary>The same caller, with what a scope opens to everyone added.</summary>
    public RolePolicy With(Role scopeRole) => new(principal, roles, ceiling, scopeRole);

    private static bool Names(Role role, string name) => role.Grants.Any(grant => grant.Permission.Names.Contains(name));

    private ObjectAccess AccessTo(ObjectSchema schema)
    {
        lock (gate)
        {
            objects ??= [];
            return objects.GetValueOrDefault(schema)
                ?? (objects[schema] = new ObjectAccess(schema, principal, granting, ceiling));
        }
    }
}
