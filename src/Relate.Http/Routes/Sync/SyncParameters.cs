using Relate.Engine;
using Relate.Model;
using Relate.Sync;

namespace Relate.Http;

/// <summary>The query string of the change feed.</summary>
internal static class SyncParameters
{
    /// <summary>Below the 30 seconds after which many proxies give up on a silent request.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    private const string Relationships = "relationships";
    private const string Lists = "lists";

    private static readonly Parameter Since = new(
        "since", Shape.Text, "The next of the page before. Without it the feed starts with all current records; now skips them.");

    private static readonly Parameter Objects = new(
        "objects", Shape.Text, "Names of objects, separated by commas. The default is all that the caller may list.");

    private static readonly Parameter Include = new("include", Shape.Text, "relationships, lists or both, separated by a comma.");

    private static readonly Parameter Limit = new("limit", Shape.Integer, "How many changes make a page.");

    private static readonly Parameter Wait =
        new("wait", Shape.Integer, "Seconds to wait for a change if there is none, up to 25.");

    public static IReadOnlyList<Parameter> All { get; } = [Since, Objects, Include, Limit, Wait];

    public static FeedQuery QueryOf(ApiCall call)
    {
        var api = call.Engine.Schema.Api;
        var limit = call.Parameters.Count(Limit) ?? Query.DefaultLimit;
        if (limit == 0)
        {
            throw new RecordValidationException(Limit.Name, "limit must be at least 1, or the feed would never move on.");
        }

        var included = call.Parameters.List(Include) ?? [];
        Array.ForEach(included, name => RequireServed(name, api));

        // A browser that reconnects sends its first URL again, so the header is the newer of the two.
        var since = call.Http.Request.Headers["Last-Event-ID"] is [{ Length: > 0 } last] ? last : call.Parameters.Text(Since);
        return new FeedQuery(since is "" ? null : since, Math.Min(limit, api.MaxLimit))
        {
            Objects = call.Parameters.List(Objects) is { Length: > 0 } names ? names : null,
            WithRelationships = included.Contains(Relationships),
            WithLists = included.Contains(Lists),
        };
    }

    public static TimeSpan WaitOf(ApiCall call) =>
        TimeSpan.FromSeconds(Math.Min(call.Parameters.Count(Wait) ?? 0, LongestWait.TotalSeconds));

    private static void RequireServed(string name, ApiSchema api)
    {
        var group = name switch
        {
            Relationships => RouteGroup.Relationships,
            Lists => RouteGroup.Lists,
            _ => throw new RecordValidationException(
                Include.Name, $"include takes relationships and lists, not {Quote.Text(name)}."),
        };
        if (!api.Routes.Contains(group))
        {
            throw new RecordValidationException(Include.Name, $"This API does not serve {name}: api.routes turns them off.");
        }
    }
}
