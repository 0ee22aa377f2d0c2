using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Relate.Model;

/// <summary>The <c>access</c> section of relate.json.</summary>
/// <param name="Roles">By name. There is always one called admin.</param>
/// <param name="Names">The permissions that are not about records: the product's own, and the application's.</param>
/// <param name="Reader">Reads further roles against the same schema.</param>
internal sealed record AccessSchema(IReadOnlyDictionary<string, Role> Roles, IReadOnlyList<string> Names, RoleReader Reader)
{
    public const string AdminRole = "admin";

    /// <summary>Given to each person when their user record is made.</summary>
    public string? DefaultRole { get; init; }

    /// <summary>Held by callers who send no credentials. Without one, they are refused.</summary>
    public Role? AnonymousRole { get; init; }

    /// <summary>
    /// Caches parsed roles by the array of their row. The row cache returns the same array until a role changes.
    /// </summary>
    public ConditionalWeakTable<byte[], Role> ParsedRoles { get; } = [];

    /// <summary>What each scope that is open to anonymous callers gives, by its name.</summary>
    public ConcurrentDictionary<string, Role> ScopeRoles { get; } = [];
}
