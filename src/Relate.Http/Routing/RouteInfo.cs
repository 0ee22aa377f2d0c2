using Relate.Model;

namespace Relate.Http;

/// <summary>
/// What a route takes and gives. It decides which query parameters are accepted, and it is what gets documented.
/// </summary>
/// <param name="Tag">The group that the route is listed under.</param>
/// <param name="Name">Unique within the tag and scope, such as <c>create</c>.</param>
/// <param name="Summary">What it does, in a line.</param>
internal sealed record RouteInfo(string Tag, string Name, string Summary)
{
    /// <summary>The object whose records the route is about, if it is one in particular.</summary>
    public ObjectSchema? Object { get; init; }

    public ScopeSchema? Scope { get; init; }

    /// <summary>True if it needs no caller, and so has no session.</summary>
    public bool IsPublic { get; init; }

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>True if every other query parameter is a filter on a field.</summary>
    public bool TakesFilters { get; init; }

    /// <summary>True if query parameters that it does not declare are passed over, as OAuth demands.</summary>
    public bool IgnoresOtherParameters { get; init; }

    /// <summary>True for a write that pays no heed to <c>Idempotency-Key</c>.</summary>
    public bool KeepsNoReply { get; init; }

    /// <summary>True if the route supports <c>If-Match</c>, or on a GET, <c>If-None-Match</c>.</summary>
    public bool IsConditional { get; init; }

    public Shape? Body { get; init; }

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>Null for a reply with no body.</summary>
    public Shape? Reply { get; init; }

    /// <summary>What it can answer besides <see cref="Status"/> and the API's usual errors.</summary>
    public IReadOnlyList<OtherReply> OtherReplies { get; init; } = [];

    /// <summary>The shape of its errors, if a standard such as OAuth or SCIM prescribes one.</summary>
    public Shape? Error { get; init; }

    /// <summary>
    /// Builds a reply in the shape of <see cref="Error"/> from a failure, its status and its message. It is used for the
    /// middleware's refusals too, such as a 429.
    /// </summary>
    public Func<Exception, int, string, JsonReply>? ErrorReply { get; init; }

    /// <summary>For a route that gives a collection a page at a time. It takes these filters and the paging parameters.</summary>
    public RouteInfo Listing(Shape item, params IEnumerable<Parameter> filters) =>
        this with { Parameters = [.. filters, .. Collections.Parameters], Reply = Shape.CollectionOf(item) };

    /// <summary>For a route that creates something from its body, and answers 201.</summary>
    public RouteInfo Creating(Shape body, Shape reply) =>
        this with { Body = body, Status = StatusCodes.Status201Created, Reply = reply };
}

/// <summary>A status that a route can give besides its usual one, with the body that goes with it, if any.</summary>
internal sealed record OtherReply(int Status, string Description, Shape? Body = null);

/// <summary>A query parameter.</summary>
internal sealed record Parameter(string Name, Shape Shape, string Description);
