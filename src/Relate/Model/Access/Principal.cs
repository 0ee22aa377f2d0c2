namespace Relate.Access;

/// <summary>Who an accepted caller is.</summary>
/// <param name="Id">Tells them from all others in the workspace.</param>
/// <param name="Kind">user, application, key, anonymous or open.</param>
internal sealed record Principal(string Id, string Kind)
{
    public static Principal Anonymous { get; } = new("anonymous", "anonymous");

    /// <summary>Null for a key, and for those who have not signed in.</summary>
    public User? User { get; private init; }

    public string? Name { get; init; }

    /// <summary>What their records hold in <c>ownedBy</c>. Anonymous callers share an id, so they own nothing.</summary>
    public string? OwnerId => ReferenceEquals(this, Anonymous) ? null : Id;

    public static Principal Of(User user) => new(user.Id, user.Kind) { User = user, Name = user.Name };
}
