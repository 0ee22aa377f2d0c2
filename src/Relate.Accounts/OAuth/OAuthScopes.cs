using Relate.Model;

namespace Relate.Accounts;

/// <summary>An OAuth scope is one of OpenID Connect's, or a permission. It can only narrow what the user may do.</summary>
internal static class OAuthScopes
{
    private static readonly Dictionary<string, string> Standard = new()
    {
        ["openid"] = "Know who you are",
        ["profile"] = "See your name",
        ["email"] = "See your email address",
        ["offline_access"] = "Keep its access while you are away",
    };

    public static bool IsStandard(string scope) => Standard.ContainsKey(scope);

    /// <returns>Null for an OpenID Connect scope, and for a permission that has since been removed from the schema.</returns>
    public static Permission? PermissionOf(string scope, RelateSchema schema)
    {
        try
        {
            return IsStandard(scope) ? null : Permission.Parse(scope, schema);
        }
        catch (RecordValidationException)
        {
            return null;
        }
    }

    /// <summary>The scopes that discovery and OpenAPI list. Narrower ones, such as <c>deal.update:own</c>, work too.</summary>
    public static IEnumerable<string> Listed(RelateSchema schema) =>
    [
        .. Standard.Keys,
        "*",
        .. schema.Objects.SelectMany(declared => new[] { $"{declared.Name}.read", $"{declared.Name}.write" }),
        .. schema.Access.Names,
    ];

    /// <summary>What a scope lets a client do, for the person who is asked.</summary>
    public static string Describe(string scope, RelateSchema schema) => PermissionOf(scope, schema) switch
    {
        null => Standard.GetValueOrDefault(scope, scope),
        { IsEverything: true } => "Do everything that you can do",
        { Objects: [] } named => $"Use your permission {string.Join(", ", named.Names)}",
        var permission => $"{VerbsOf(permission.Actions)} {(permission.Ownership == Ownership.Own ? "your own " : "")}"
            + $"{string.Join(", ", permission.Objects.Select(covered => covered.Name))} records",
    };

    public static bool Covers(this Permission wide, Permission narrow) =>
        wide.IsEverything
        || (!narrow.IsEverything
            && narrow.Objects.All(wide.Objects.Contains)
            && narrow.Names.All(wide.Names.Contains)
            && wide.Actions.HasFlag(narrow.Actions)
            && (wide.Ownership != Ownership.Own || narrow.Ownership == Ownership.Own));

    private static string VerbsOf(Actions actions) => actions switch
    {
        Actions.All => "Read, create, change and delete",
        Actions.Write => "Create, change and delete",
        Actions.Update => "Change",
        _ => actions.ToString(),
    };
}
