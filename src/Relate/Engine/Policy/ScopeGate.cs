using Relate.Model;

namespace Relate.Engine;

/// <summary>Applies a scope's <c>roles</c> and <c>anonymous</c> to a caller who comes in through it.</summary>
internal static class ScopeGate
{
    public static bool Admits(ScopeSchema scope, AccessPolicy policy) =>
        scope.Roles is not { } required || policy.IsAdmin || policy.Roles.Any(role => required.Contains(role.Name));

    public static AccessPolicy Enter(ScopeSchema scope, AccessPolicy policy, RelateSchema schema)
    {
        if (!Admits(scope, policy))
        {
            throw policy.IsAnonymous
                ? UnauthorizedException.NoCredentials()
                : new ForbiddenException($"You hold none of the roles that the scope \"{scope.Name}\" requires.");
        }

        return scope.AllowsAnonymous && policy is RolePolicy { IsAdmin: false } own ? own.With(RoleOf(scope, schema)) : policy;
    }

    /// <summary>Allows just what the scope offers, and hides what the anonymous role does.</summary>
    private static Role RoleOf(ScopeSchema scope, RelateSchema schema) => schema.Access.ScopeRoles.GetOrAdd(scope.Name, _ =>
    {
        var grants =
            from scoped in scope.Objects
            from action in Permission.SingleActions
            where scoped.Value.Operations.Any(operation => ObjectAccess.ActionsFor(operation).HasFlag(action))
            select new Grant(Permission.Parse($"{scoped.Key}.{Permission.WordFor(action)}", schema), _ => scoped.Value.Filter);
        var role = new Role($"scope {scope.Name}", [.. grants]);
        return schema.Access.AnonymousRole is { } anonymous ? role with { Hidden = anonymous.Hidden } : role;
    });
}
