using Relate.Model;

namespace Relate.Engine;

/// <summary>The caller's policy and the request's scope together: the one place where either is applied.</summary>
internal sealed class AccessRules(AccessPolicy policy, ScopeSchema? scope)
{
    public static AccessRules Unrestricted { get; } = new(AccessPolicy.Unrestricted, null);

    /// <summary>The operations that store a caller's values.</summary>
    public static IReadOnlyList<Operation> Writes { get; } = [Operation.Create, Operation.Update, Operation.Upsert];

    public AccessPolicy Policy => policy;

    /// <summary>
    /// The same scope, but with only the caller's own roles: without what the scope opens to anonymous callers.
    /// </summary>
    public AccessRules ByOwnRoles => new(policy.Own, scope);

    /// <summary>True if no record is out of reach, so that a feature need not look at the records that it names.</summary>
    public bool SeesEverything => policy.IsAdmin && scope is null;

    /// <summary>The records that the operation may touch, or null if it is not allowed at all.</summary>
    public Filter? Reach(ObjectSchema schema, Operation operation) =>
        scope?.Offers(schema, operation) is false ? null : InScope(schema, policy.Reach(schema, operation));

    /// <summary>The records that the operation may touch.</summary>
    /// <exception cref="ForbiddenException">It is not allowed at all.</exception>
    public Filter Require(ObjectSchema schema, Operation operation) =>
        Reach(schema, operation) ?? throw new ForbiddenException(
            $"You may not {operation.ToString().ToLowerInvariant()} {schema.Plural}"
            + (scope is null ? "." : $" in the scope \"{scope.Name}\"."));

    public bool MayWrite(ObjectSchema schema) => Writes.Any(operation => Reach(schema, operation) is not null);

    /// <exception cref="ForbiddenException">The caller may neither create nor change any record of the object.</exception>
    public void RequireWrite(ObjectSchema schema)
    {
        if (!MayWrite(schema))
        {
            Require(schema, Operation.Create);
        }
    }

    /// <summary>The records whose existence the caller may know of. All others are answered as missing.</summary>
    public Filter Visible(ObjectSchema schema) => InScope(schema, policy.Reach(schema, Operation.Get)) ?? Filter.None;

    /// <summary>Refuses a query that would give away a hidden field by filtering, sorting or grouping on it.</summary>
    public void RequireVisible(ObjectSchema schema, IEnumerable<Field> fields)
    {
        if (policy.Hidden(schema) is { Count: > 0 } hidden
            && fields.FirstOrDefault(used => hidden.Contains(used.Name)) is { } field)
        {
            throw new ForbiddenException($"You may not filter, sort or group {schema.Plural} by \"{field.Name}\".", field.Name);
        }
    }

    /// <param name="action">Completes "Only an admin may ...".</param>
    public void RequireAdmin(string action)
    {
        if (!policy.IsAdmin)
        {
            throw new ForbiddenException($"Only an admin may {action}.");
        }
    }

    /// <param name="name">A permission that is not about records.</param>
    public void RequirePermission(string name)
    {
        if (!policy.Holds(name))
        {
            throw new ForbiddenException($"This needs the permission {name}.");
        }
    }

    /// <summary>Whether the caller's roles and the scope hide no record and no field of the object or its descendants.</summary>
    public bool SeesAllOf(ObjectSchema schema) =>
        policy.IsAdmin
            || schema.Members.All(kin => Reach(kin, Operation.List) == Filter.All && policy.Hidden(kin).Count == 0);

    /// <param name="action">Completes "Sign in to ...".</param>
    public void RequireKnownCaller(string action)
    {
        if (policy.IsAnonymous)
        {
            throw new ForbiddenException($"Sign in to {action}.");
        }
    }

    private Filter? InScope(ObjectSchema schema, Filter? reach) =>
        scope is null || reach is null ? reach
        : scope.Objects.TryGetValue(schema.Name, out var scoped) ? Filter.And(scoped.Filter, reach)
        : null;
}
