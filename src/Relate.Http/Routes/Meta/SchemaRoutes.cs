using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Migrations;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.SchemaRoutes), Order = 220)]

namespace Relate.Http;

/// <summary>Showing the schema, and bringing the store up to it. Both are off unless relate.json turns them on.</summary>
internal sealed class SchemaRoutes : IRouteGroup
{
    /// <summary>
    /// How long one request spends migrating, which is well within any proxy's time-out. The next call carries on.
    /// </summary>
    private static readonly TimeSpan MigrationSlice = TimeSpan.FromSeconds(20);

    private static readonly Shape Progress = Shape.Object(
        ("ok", Shape.Boolean),
        ("pending?", Shape.ArrayOf(Shape.Object(("index", Shape.Text), ("done", Shape.Integer), ("total", Shape.Integer)))
            .Noted("The indexes that are still being built."))).Exported("MigrationProgress");

    private static readonly Parameter DryRun = new("dryRun", Shape.Boolean, "Gives the plan, and changes nothing.");

    public void Map(ApiRoutes routes)
    {
        if (routes.IsOn(RouteGroup.Schema))
        {
            routes.Get(
                "/schema",
                new RouteInfo("meta", "schema", "Get the objects and relationships") { Reply = Shape.AnyObject },
                ShowAsync);
        }

        if (routes.IsOn(RouteGroup.Migrate))
        {
            const string Summary = "Bring the store up to the schema. While the reply is 202, there is more to do: call again";
            var info = new RouteInfo("meta", "migrate", Summary)
            {
                Parameters = [DryRun],
                Reply = Shape.AnyOf(Progress, PlanReply.Shape),
                OtherReplies = [new(StatusCodes.Status202Accepted, "There is more to do.", Progress)],
            };
            routes.Post("/migrate", info, MigrateAsync);
        }
    }

    private static ValueTask<Reply> ShowAsync(ApiCall call) =>
        call.ReadAsync(work => new(Reply.Object(new VisibleSchema(work.Schema, work.Access.Policy).WriteSections)));

    private static async ValueTask<Reply> MigrateAsync(ApiCall call)
    {
        var session = call.Session.UnderStoredSchema();
        await session.RequireAdminAsync("migrate", call.Aborted);

        using var slice = new CancellationTokenSource(MigrationSlice, call.Engine.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(slice.Token, call.Aborted);
        try
        {
            if (call.Parameters.Flag(DryRun))
            {
                return PlanReply.Of(await MigrationPlanner.PlanAsync(session, call.Aborted));
            }

            await call.Http.RequestServices.GetRequiredService<BackgroundMigrations>().JoinAsync(session, either.Token);
            await Migrator.RunAsync(call.Session.AsTrusted(), progress: null, either.Token);
            return Reply.Ok;
        }
        catch (OperationCanceledException) when (slice.IsCancellationRequested)
        {
            return Unfinished(await session.ReadAsync(IndexBuilder.PendingAsync, call.Aborted));
        }
        catch (InvalidSchemaException error)
        {
            throw new HttpRefusalException(StatusCodes.Status409Conflict, error.Code, error.Message, error);
        }
    }

    private static JsonReply Unfinished(IReadOnlyList<IndexBuild> builds) => Reply.Object(
        writer =>
        {
            writer.WriteBoolean("ok", false);
            writer.WriteObjects("pending", builds, build =>
            {
                writer.WriteString("index", build.ToString());
                writer.WriteNumber("done", build.Done);
                writer.WriteNumber("total", build.Total);
            });
        },
        StatusCodes.Status202Accepted);
}
