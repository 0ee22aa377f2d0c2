using Relate.Engine;
using Relate.Http;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Scim.ResourceRoutes), Order = 10)]

namespace Relate.Scim;

/// <summary>The routes for one user or group.</summary>
internal sealed class ResourceRoutes : IRouteGroup
{
    public void Map(ApiRoutes routes)
    {
        MapType(routes, ResourceType.Users, ScimShapes.NewUser);
        MapType(routes, ResourceType.Groups, ScimShapes.NewGroup);
        routes.Get($"{ScimCalls.Root}/Me", Route("getMe", "Get the User who is calling"), MeAsync);
        routes.MapFallback($"{ScimCalls.Root}/Me", Unmatched, call => RefuseAsync(call, ScimException.NotImplemented(
            "/Me can only be read. To change a user, use /Users and their id.")));
        routes.MapFallback("/scim/{**path}", Unmatched, call => RefuseAsync(call, ScimException.NotFound(
            $"There is no route for {Quote.Shorten($"{call.Http.Request.Method} {call.Http.Request.Path}")}. "
            + $"SCIM has /Users, /Groups, /Bulk and /ServiceProviderConfig, under {ScimCalls.Root}.")));
    }

    private static RouteInfo Unmatched => ScimShapes.Route("unmatched", "Answers what no other SCIM route does", reply: null);

    /// <summary>Throws inside a transaction, so that a caller with bad credentials gets that error instead.</summary>
    private static ValueTask<Reply> RefuseAsync(ApiCall call, ScimException refusal) =>
        call.ReadAsync(ValueTask<Reply> (_) => throw refusal);

    private static RouteInfo Route(string name, string summary) =>
        ScimShapes.Route(name, summary, ScimShapes.Resource) with
        {
            Parameters = ScimCalls.SelectionParameters,
            IsConditional = true,
        };

    private static void MapType(ApiRoutes routes, ResourceType type, Shape body)
    {
        var name = type.Name;
        var one = $"{ScimCalls.Root}{type.Endpoint}/{{id}}";
        var create = Route($"create{name}", $"Create a {name}") with { Body = body, Status = StatusCodes.Status201Created };
        var patch = Route($"patch{name}", $"Change a {name}") with
        {
            Body = ScimShapes.Patch,
            OtherReplies = type == ResourceType.Groups
                ? [new(StatusCodes.Status204NoContent, "No attributes were asked for.")]
                : [],
        };
        var delete = ScimShapes.Route($"delete{name}", $"Delete a {name}", reply: null) with
        {
            Status = StatusCodes.Status204NoContent,
            IsConditional = true,
        };

        routes.Post(ScimCalls.Root + type.Endpoint, create with { IsConditional = false }, call => WriteAsync(call, type, null));
        routes.Get(
            one,
            Route($"get{name}", $"Get a {name}"),
            async call => Finish(call, await call.ReadAsProvisionerAsync(work => GetAsync(call, work, type, call["id"]))));
        routes.Put(one, Route($"replace{name}", $"Replace a {name}") with { Body = body }, WriteOneAsync);
        routes.Patch(one, patch, WriteOneAsync);
        routes.Delete(one, delete, WriteOneAsync);

        ValueTask<Reply> WriteOneAsync(ApiCall call) => WriteAsync(call, type, call["id"]);
    }

    /// <summary>Users may read their own resource without the SCIM permission, unless their token has narrowed scopes.</summary>
    private static async ValueTask<Reply> MeAsync(ApiCall call) => Finish(call, await call.ReadAsync(async work =>
    {
        var policy = work.Access.Policy;
        if (policy.IsNarrowed || policy.IsAnonymous)
        {
            work.Access.RequirePermission(Permission.Scim);
        }

        if (policy.Principal.User is null)
        {
            throw ScimException.NotImplemented("/Me is served only to a user who has signed in, and not to a key.");
        }

        return await work.SystemRecords.FindAsync(ResourceRecords.Users, policy.CallerId) is not null
            ? await GetAsync(call, work, ResourceType.Users, policy.CallerId)
            : throw ScimException.NotFound("The caller is not a user that a directory has provisioned.");
    }));

    private static async ValueTask<JsonReply> GetAsync(ApiCall call, UnitOfWork work, ResourceType type, string id)
    {
        var record = await type.GetAsync(work.SystemRecords, id);
        var version = await type.VersionAsync(work, record);
        return Versions.Include(call.Http.Request.Headers.IfNoneMatch.ToString(), version)
            ? new JsonReply(StatusCodes.Status304NotModified, []) { ETag = version }
            : await ShowAsync(call, work, type, record, StatusCodes.Status200OK) with { ETag = version };
    }

    private static async ValueTask<Reply> WriteAsync(ApiCall call, ResourceType type, string? id)
    {
        var request = call.Http.Request;
        var write = new ResourceWrite(type, request.Method.ToUpperInvariant(), id, request.Headers.IfMatch, () => call.Body);
        var reply = await write.CommitAsync(call.Session, () => call.WriteAsync(RunAsync), call.Aborted);
        return Finish(call, reply);

        async ValueTask<JsonReply> RunAsync(UnitOfWork work)
        {
            if (await write.RunAsync(work) is not { } record)
            {
                return Reply.NoContent;
            }

            // A PATCH of a group answers 204, because returning the group would read every member to change one.
            var isQuiet = type == ResourceType.Groups && write.Method == "PATCH" && !call.Names().IsGiven;
            var shown = isQuiet ? Reply.NoContent : await ShowAsync(call, work, type, record, write.Status);
            return shown with { ETag = await type.VersionAsync(work, record) };
        }
    }

    /// <summary>
    /// Adds what a reply that is stored for an idempotency key does not keep: the media type, and the Content-Location that
    /// must equal <c>meta.location</c> (RFC 7643 section 3.1).
    /// </summary>
    private static JsonReply Finish(ApiCall call, Reply reply)
    {
        var json = (JsonReply)reply;
        call.Http.Response.Headers.ContentLocation = json.Location;
        return json with { ContentType = ScimReplies.MediaType };
    }

    private static async ValueTask<JsonReply> ShowAsync(
        ApiCall call, UnitOfWork work, ResourceType type, StoredRecord record, int status)
    {
        var root = call.RootUrl();
        var json = await type.ShowAsync(work, record, root, new AttributeSelection(type.Definition, call.Names()));
        return ScimReplies.Of(json, status) with { Location = type.LocationOf(root, record.Id) };
    }
}
