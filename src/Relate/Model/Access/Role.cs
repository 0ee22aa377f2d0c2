using System.Text.Json;

namespace Relate.Model;

/// <summary>A named set of permissions, from relate.json or made at run time.</summary>
internal sealed record Role(string Name, IReadOnlyList<Grant> Grants)
{
    public bool IsAdmin => Grants.Any(grant => grant.Permission.IsEverything);

    /// <summary>The attributes that the role does not show.</summary>
    public IReadOnlySet<Field> Hidden { get; init; } = new HashSet<Field>();

    /// <summary>As it was written. It is undefined for a role that nobody wrote.</summary>
    public JsonElement Definition { get; init; }

    /// <summary>What is wrong with a stored role, such as an object that the schema does not have.</summary>
    public string? Fault { get; init; }

    public static Role Of(string name, IEnumerable<Permission> permissions) =>
        new(name, [.. permissions.Select(permission => new Grant(permission))]);
}

/// <summary>One entry of a role: a permission, and the filter that narrows it, if any.</summary>
internal sealed record Grant(Permission Permission, Func<Principal, Filter>? Where = null)
{
    /// <summary>A permission on an object holds for the objects that extend it too.</summary>
    public bool Covers(ObjectSchema schema, Actions action) =>
        (Permission.Actions & action) != 0 && schema.Lineage.Any(Permission.Objects.Contains);

    /// <summary>The records that it gives this caller, of an object that it covers.</summary>
    public Filter ReachOf(ObjectSchema schema, Principal caller)
    {
        var owned = Permission.Ownership != Ownership.Own ? Filter.All
            : caller.OwnerId is { } owner ? Filter.Equal(schema.OwnedBy!, owner)
            : Filter.None;
        return Where is null ? owned : Filter.And(owned, Where(caller));
    }
}
