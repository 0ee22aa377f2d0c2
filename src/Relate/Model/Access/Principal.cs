namespace Relate.Model;

/// <summary>Who an accepted caller is.</summary>
/// <param name="Id">Tells them from all others in the workspace.</param>
/// <param name="Kind">user, application, key, anonymous or open.</param>
internal record Principal(string Id, string Kind)
{
    public static Principal Anonymous { get; } = new("anonymous", "anonymous");

    public string? Name { get; init; }

    /// <summary>What their records hold in <c>ownedBy</c>. Anonymous callers share an id, so they own nothing.</summary>
    public string? OwnerId => ReferenceEquals(this, Anonymous) ? null : Id;

    /// <summary>What <c>$caller.email</c> stands for in a role. Null unless the address has been shown to be theirs.</summary>
    public virtual string? VerifiedEmail => null;

    /// <summary>What <c>$caller.attributes.NAME</c> stands for in a role.</summary>
    public virtual string? Attribute(string name) => null;
}
