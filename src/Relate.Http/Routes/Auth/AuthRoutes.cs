using System.Text.Json;
using Microsoft.Extensions.Options;
using Relate.Workspaces;

[assembly: Relate.Register(typeof(Relate.Http.AuthRoutes), Order = 10)]

namespace Relate.Http;

/// <summary>What a client needs to know before it signs in, and after.</summary>
internal sealed class AuthRoutes(IEnumerable<IBearerScheme> schemes, IOptions<HttpApiOptions> options) : IRouteGroup
{
    /// <summary>Each workspace that is looked at costs a storage call.</summary>
    private const int MostWorkspaces = 100;

    private static readonly Shape Methods = Shape.Object(
        ("open", Shape.Boolean),
        ("anonymous", Shape.Boolean),
        ("methods", Shape.MapOf(Shape.AnyObject)));

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            "/auth/methods",
            new RouteInfo("auth", "methods", "Tell which ways to sign in are on") { IsPublic = true, Reply = Methods },
            call => new(Reply.Object(writer => WriteMethods(writer, call.Engine.Schema))));
        routes.Get(
            "/auth/me",
            new RouteInfo("auth", "me", "Tell the caller who they are and what they may do") { Reply = CallerReport.Shape },
            DescribeCallerAsync);
    }

    private static async ValueTask<Reply> DescribeCallerAsync(ApiCall call)
    {
        var access = await call.Session.ReadAsync(work => ValueTask.FromResult(work.Access), call.Aborted);
        var workspaces = await WorkspaceDirectory.WithinReachAsync(call.Session, MostWorkspaces, call.Aborted);
        return Reply.Object(new CallerReport(call.Session, access, workspaces).WriteTo);
    }

    private void WriteMethods(Utf8JsonWriter writer, RelateSchema schema)
    {
        writer.WriteBoolean("open", options.Value.Open);
        writer.WriteBoolean("anonymous", schema.Access.AnonymousRole is not null);
        writer.WriteStartObject("methods");
        foreach (var scheme in schemes.Where(scheme => scheme.IsOn))
        {
            writer.WriteStartObject(scheme.Name);
            scheme.Describe(writer);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }
}
