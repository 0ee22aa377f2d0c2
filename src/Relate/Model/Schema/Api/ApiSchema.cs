namespace Relate.Model;

/// <summary>The groups of routes that can be turned on and off.</summary>
internal enum RouteGroup
{
    Records,
    Relationships,
    Activities,
    Lists,
    Schema,
    Migrate,
    Docs,
    Console,
}

/// <summary>The <c>api</c> section of relate.json.</summary>
internal sealed record ApiSchema
{
    /// <summary>Goes between <c>/api</c> and every route: empty, or starting with a slash and not ending with one.</summary>
    public string Prefix { get; init; } = "";

    public int MaxLimit { get; init; } = 1000;

    public IReadOnlySet<RouteGroup> Routes { get; init; } = new HashSet<RouteGroup>
    {
        RouteGroup.Records, RouteGroup.Relationships, RouteGroup.Activities, RouteGroup.Lists, RouteGroup.Docs,
        RouteGroup.Console,
    };

    /// <summary>If there are any, records are served only under them.</summary>
    public IReadOnlyList<ScopeSchema> Scopes { get; init; } = [];
}
