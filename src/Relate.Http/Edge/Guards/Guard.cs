using Microsoft.AspNetCore.Authorization;

namespace Relate.Http;

/// <summary>
/// A condition on the caller of one of the application's own routes. A caller who is banned or unknown meets none.
/// </summary>
public sealed class Guard
{
    /// <summary>
    /// Gives null for "unknown", as for a role when the token is narrowed to some permissions. An unknown guard is not met, and
    /// nor is <see cref="Not"/> of it.
    /// </summary>
    private readonly Func<CallerInfo, HttpContext, ValueTask<bool?>> test;
    private readonly string description;

    private Guard(string description, Func<CallerInfo, HttpContext, ValueTask<bool?>> test, params Guard[] parts)
    {
        this.description = description;
        this.test = test;
        Permissions = [.. parts.SelectMany(part => part.Permissions)];
    }

    /// <summary>Met by any user or key. A route that has no other policy gets this one.</summary>
    public static Guard SignedIn { get; } = new("a signed-in caller", (caller, _) => new(!caller.IsAnonymous));

    /// <summary>The permissions that the guard names, which are checked against the schema at start-up.</summary>
    internal IReadOnlyList<string> Permissions { get; private init; }

    /// <summary>Met by the holders of this very role, and not by other admins, nor by a token that has been narrowed.</summary>
    public static Guard Role(string name) => new(
        $"the role {name}", (caller, _) => new(!caller.Roles.Contains(name) ? false : caller.IsNarrowed ? null : true));

    /// <summary>Met as <see cref="CallerInfo.Has"/> says.</summary>
    public static Guard Permission(string permission) =>
        new($"the permission {permission}", (caller, _) => new(caller.Has(permission))) { Permissions = [permission] };

    /// <summary>Met if one of the guards is. They are tried in order.</summary>
    public static Guard AnyOf(params Guard[] guards) => Joined(guards, " or ", decisive: true);

    /// <summary>Met if all of the guards are. They are tried in order.</summary>
    public static Guard AllOf(params Guard[] guards) => Joined(guards, " and ", decisive: false);

    /// <summary>Met by an accepted caller who does not meet <paramref name="guard"/>.</summary>
    public static Guard Not(Guard guard)
    {
        ArgumentNullException.ThrowIfNull(guard);
        return new($"not {guard}", async (caller, context) => !await guard.test(caller, context), guard);
    }

    /// <summary>Met if the application's own check says so.</summary>
    /// <param name="description">Completes "This route needs ..." in the refusal.</param>
    /// <param name="check">Is asked only about callers who have been accepted.</param>
    public static Guard Check(string description, Func<CallerInfo, HttpContext, ValueTask<bool>> check) =>
        new(description, async (caller, context) => await check(caller, context));

    /// <summary>The guard as an ASP.NET Core policy, for <c>RequireAuthorization</c> or <c>AddPolicy</c>.</summary>
    public AuthorizationPolicy ToPolicy() => new([new GuardRequirement(this)], []);

    /// <summary>What the guard asks for, in words.</summary>
    public override string ToString() => description;

    internal async ValueTask<bool> IsMetAsync(CallerInfo caller, HttpContext context) => await test(caller, context) is true;

    private static Guard Joined(Guard[] guards, string word, bool decisive)
    {
        ArgumentOutOfRangeException.ThrowIfZero(guards.Length, nameof(guards));
        return new($"({string.Join<Guard>(word, guards)})", TestAsync, guards);

        async ValueTask<bool?> TestAsync(CallerInfo caller, HttpContext context)
        {
            bool? result = !decisive;
            for (var index = 0; index < guards.Length && result != decisive; index++)
            {
                var answer = await guards[index].test(caller, context);
                result = decisive ? result | answer : result & answer;
            }

            return result;
        }
    }
}
