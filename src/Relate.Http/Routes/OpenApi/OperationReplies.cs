using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Relate.Http;

/// <summary>What a route can answer, by status.</summary>
internal sealed class OperationReplies(Components components, Bodies bodies)
{
    private static readonly Shape Error = Shape.Object(("error", Shape.Object(
        ("code", Shape.Text),
        ("message", Shape.Text),
        ("field?", Shape.Text),
        ("index?", Shape.Integer),
        ("current?", Shape.AnyObject),
        ("issues?", Shape.ArrayOf(Shape.Object(("path", Shape.Text), ("message", Shape.Text)))),
        ("requestId", Shape.Text)))).Called("Error");

    private static readonly (int Status, Func<DescribedRoute, bool> Applies, string Description)[] Refusals =
    [
        (400, route => route.Info is { Body: not null } or { Parameters: [_, ..] }, "The input is wrong. `issues` says where."),
        (401, route => !route.Info.IsPublic, "The credentials are missing or do not hold."),
        (403, route => !route.Info.IsPublic, "The caller may not do this."),
        (404, route => route.Segments.Count > 0, "It does not exist, or the caller may not see it."),
        (409, route => !route.IsRead, "The change would break a unique key or a ref."),
        (412, route => !route.IsRead && route.Info.IsConditional, "The record has changed. `current` is how it is now."),
        (413, route => !route.IsRead || route.Info.Parameters is [_, ..], "Something is too large. The message names the limit."),
        (422, route => route.TakesIdempotencyKey, "The idempotency key has been used for another request."),
        (429, route => !route.Info.IsPublic, "Too many requests. `Retry-After` says how many seconds to wait."),
        (503, route => !route.Info.IsPublic, "The store is down or busy. `Retry-After` says how many seconds to wait."),
    ];

    public OpenApiResponses Of(DescribedRoute route)
    {
        var info = route.Info;
        var success = Reply(ReasonPhrases.GetReasonPhrase(info.Status), info.Reply);
        success.Headers = HeadersOf(route).ToDictionary(header => header.Name, Header);

        var replies = new OpenApiResponses { [KeyOf(info.Status)] = success };
        foreach (var other in info.OtherReplies)
        {
            replies[KeyOf(other.Status)] = Reply(other.Description, other.Body);
        }

        if (route.IsRead && info.IsConditional)
        {
            replies[KeyOf(StatusCodes.Status304NotModified)] = Reply("The ETag that was sent is still current.", null);
        }

        if (route.TakesIdempotencyKey)
        {
            replies.TryAdd(
                KeyOf(StatusCodes.Status204NoContent),
                Reply("A request with this idempotency key has made the write, and the caller's access has changed.", null));
        }

        if (info.Error is { } own)
        {
            replies["default"] = Reply("An error, in the form that this route's standard asks for.", Shape.AnyOf(own, Error));
            return replies;
        }

        foreach (var (status, _, description) in Refusals.Where(refusal => refusal.Applies(route)))
        {
            replies.TryAdd(KeyOf(status), Refusal(ReasonPhrases.GetReasonPhrase(status).Replace(" ", ""), description));
        }

        replies["default"] = Refusal("OtherError", "Any other error.");
        return replies;
    }

    private static string KeyOf(int status) => status.ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<(string Name, string Description)> HeadersOf(DescribedRoute route)
    {
        if (route.Info.Parameters.Contains(Collections.After))
        {
            yield return ("Link", "The URL of the next page, as `rel=\"next\"`, if there is one.");
            yield return ("Content-Total", "With `$count=true`, the number of items on all pages.");
        }

        if (route.Info.Reply is not null && (route.Info.IsConditional || IsRecordCreation(route.Info)))
        {
            yield return ("ETag", "For `If-Match` and `If-None-Match`.");
        }

        if (IsRecordCreation(route.Info))
        {
            yield return ("Location", "The path of the new record.");
        }

        if (!route.Info.IsPublic)
        {
            yield return ("Server-Timing", "The storage calls that the request took, and the rows that they read.");
        }
    }

    private static bool IsRecordCreation(RouteInfo route) => route is { Object: not null, Status: StatusCodes.Status201Created };

    private IOpenApiHeader Header((string Name, string Description) header) => components.Header(
        header.Name,
        () =>
            new OpenApiHeader { Description = header.Description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } });

    private IOpenApiResponse Refusal(string name, string description) =>
        components.Response(name, () => Reply(description, Error));

    private OpenApiResponse Reply(string description, Shape? body) =>
        new() { Description = description, Content = body is null ? null : bodies.Of(body) };
}
