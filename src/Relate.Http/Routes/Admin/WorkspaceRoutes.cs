using Relate.Engine;
using Relate.Model;
using Relate.Users;
using Relate.Workspaces;

[assembly: Relate.Register(typeof(Relate.Http.WorkspaceRoutes), Order = 70)]

namespace Relate.Http;

internal sealed class WorkspaceRoutes : IRouteGroup
{
    private const string Workspaces = "/admin/workspaces";

    /// <summary>
    /// How long one request spends deleting, which is well within any proxy's time-out. The next call carries on.
    /// </summary>
    private static readonly TimeSpan RemovalSlice = TimeSpan.FromSeconds(20);

    private static readonly Shape WorkspaceShape = Shape.Object(
        ("name", Shape.Text),
        ("status", Shape.OneOf(WorkspaceDirectory.Active, WorkspaceDirectory.Removing)),
        ("createdAt", Shape.Date),
        ("adminKey?", Shape.Text.Noted("Only in the first reply to `create`.")))
        .Called("AdminWorkspace").Exported("Workspace");

    public void Map(ApiRoutes routes)
    {
        routes.Get(
            Workspaces,
            new RouteInfo("admin", "listWorkspaces", "List the workspaces besides the default one, oldest first")
                .Listing(WorkspaceShape),
            ListAsync);
        routes.Post(
            Workspaces,
            new RouteInfo("admin", "createWorkspace", "Create a workspace. Only this reply has its first admin key")
                .Creating(Shape.Object(("name", Shape.Text)), WorkspaceShape),
            CreateAsync);
        routes.Delete(
            $"{Workspaces}/{{name}}",
            new RouteInfo("admin", "removeWorkspace", "Remove a workspace and all its data. While the reply is 202, call again")
            {
                Reply = AdminCalls.SuccessShape,
                OtherReplies = [new(StatusCodes.Status202Accepted, "There is more to delete.", AdminCalls.SuccessShape)],
            },
            RemoveAsync);
    }

    private static ValueTask<Reply> ListAsync(ApiCall call) => call.ReadAsync(work =>
    {
        WorkspaceLifecycle.RequireManager(work);
        var query = new Query(WorkspaceDirectory.Schema, Filter.All) { Order = Ordering.OldestFirst };
        return call.PageAsync(work.SystemRecords, query, record => Describe(record).Body);
    });

    private static async ValueTask<Reply> CreateAsync(ApiCall call)
    {
        var secret = KeySecret.Generate();
        WorkspaceCreation? creation = null;
        var reply = (JsonReply)await call.WriteAsync(async work =>
        {
            WorkspaceLifecycle.RequireManager(work);
            var name = InputNode.Read(call.Body, node => node.HasOnly("name") ? node["name"].RequiredText() : "");
            creation = await WorkspaceLifecycle.ListAsync(call.Engine, work, name);
            return Describe(creation.Listed) with { Status = StatusCodes.Status201Created };
        });
        if (reply.IsReplay)
        {
            return reply.IsWithheld ? reply : await FinishCreatingAsync(call, reply, secret);
        }

        await creation!.OpenAsync(work => AddAdminsAsync(work, secret, call.Session.Caller));
        return reply.WithSecret("adminKey", secret.Text);
    }

    /// <summary>
    /// Answers a repeated creation. The first request may have listed the workspace and failed before it made the key. A
    /// revoked key stays on record, so a workspace with no keys has never had one, and gets it here.
    /// </summary>
    private static async ValueTask<Reply> FinishCreatingAsync(ApiCall call, JsonReply kept, KeySecret secret)
    {
        var listed = JsonText.Parse(kept.Body);
        var (name, at) = (listed.GetProperty("name").GetString()!, listed.GetProperty("createdAt").GetDateTimeOffset());
        var creation = await call.Session.ReadAsync(
            work => WorkspaceLifecycle.FindListedAsync(call.Engine, work, name, at), call.Aborted);
        if (creation is null)
        {
            return kept;
        }

        var lackedKey = false;
        await creation.OpenAsync(work =>
        {
            lackedKey = work.Transaction.Count(ApiKey.Schema.Name) == 0;
            return lackedKey ? AddAdminsAsync(work, secret, call.Session.Caller) : default;
        });
        return lackedKey ? (kept with { IsReplay = false }).WithSecret("adminKey", secret.Text) : kept;
    }

    /// <summary>
    /// Keys and users belong to one workspace, so nobody could enter a new one. It therefore starts with an admin key. A creator
    /// who signed in through an outside provider, such as Entra, becomes an admin user too.
    /// </summary>
    private static async ValueTask AddAdminsAsync(UnitOfWork work, KeySecret secret, Caller creator)
    {
        string[] roles = [work.Schema.Access.Roles.Values.First(role => role.IsAdmin).Name];
        await new KeyStore(work).CreateAsync(secret, roles, "First admin key");
        var users = new UserStore(work);
        if (creator is OutsideCaller { SignIn: var signIn } && await users.FindAsync(signIn.Identity) is null)
        {
            await users.LinkAsync(await users.SignUpAsync(signIn.Profile, roles, signIn.Kind), signIn.Identity);
        }
    }

    private static async ValueTask<Reply> RemoveAsync(ApiCall call)
    {
        var name = call["name"];
        var removal = await call.Session.WriteAsync(
            work => WorkspaceLifecycle.MarkRemovingAsync(call.Engine, work, name), call.Aborted);

        using var slice = new CancellationTokenSource(RemovalSlice, call.Engine.Time);
        try
        {
            await removal.RunAsync(slice.Token);
            return AdminCalls.Success;
        }
        catch (OperationCanceledException) when (slice.IsCancellationRequested)
        {
            return Reply.Object(writer => writer.WriteBoolean("success", false), StatusCodes.Status202Accepted);
        }
    }

    private static JsonReply Describe(StoredRecord record) => Reply.Object(writer =>
    {
        writer.WriteString("name", record.Id);
        record.WriteFields(writer, WorkspaceDirectory.Status, Field.CreatedAt);
    });
}
