using System.Text.Json;
using Relate.Engine;
using Relate.Migrations;
using Relate.Model;

[assembly: Relate.Register(typeof(Relate.Http.MigrationStatusRoutes), Order = 230)]

namespace Relate.Http;

/// <summary>
/// Reports which migrations and index builds a workspace still needs. It only reads, so it is on even if /migrate is off.
/// </summary>
internal sealed class MigrationStatusRoutes : IRouteGroup
{
    private static readonly Shape Status = Shape.Object(
        ("isCurrent", Shape.Boolean.Noted("Whether the workspace has the same schema as the instance that answered.")),
        ("obstacle?", Shape.Text.Noted("What keeps the workspace from taking that schema, if anything does.")),
        ("migrations", Shape.ArrayOf(Shape.Object(("name", Shape.Text), ("state", Shape.OneOf("applied", "pending"))))),
        ("indexes", Shape.ArrayOf(Shape.Object(
            ("object", Shape.Text),
            ("definition", Shape.Text),
            ("state", Shape.OneOf("ready", "building", "failed")),
            ("done?", Shape.Integer.Noted("While it is building, `done` of `total` records are indexed.")),
            ("total?", Shape.Integer),
            ("faults?", Shape.Texts)).Exported("IndexStatus")))).Called("MigrationStatus").Exported("MigrationStatus");

    public void Map(ApiRoutes routes) => routes.Get(
        "/admin/migrations",
        new RouteInfo("admin", "migrationStatus", "Tell the state of migrations and indexes") { Reply = Status },
        call => call.Session.UnderStoredSchema().ReadAsync(DescribeAsync, call.Aborted));

    private static async ValueTask<Reply> DescribeAsync(UnitOfWork work)
    {
        work.Access.RequireAdmin("see the state of migrations");
        var builds = await IndexBuilder.PendingAsync(work);
        return Reply.Object(writer =>
        {
            writer.WriteBoolean("isCurrent", work.Catalog.IsCurrent);
            writer.WriteOptional("obstacle", work.Migrations.Obstacle);
            WriteMigrations(writer, work);
            WriteIndexes(writer, work.Catalog, builds);
        });
    }

    private static void WriteMigrations(Utf8JsonWriter writer, UnitOfWork work)
    {
        var applied = work.Catalog.Stored.Migrations.Applied.Select(migration => (migration.Name, State: "applied"));
        var pending = work.Migrations.Pending.Select(migration => (migration.Name, State: "pending"));
        writer.WriteObjects("migrations", applied.Concat(pending), migration =>
        {
            writer.WriteString("name", migration.Name);
            writer.WriteString("state", migration.State);
        });
    }

    private static void WriteIndexes(Utf8JsonWriter writer, CatalogView catalog, IReadOnlyList<IndexBuild> builds)
    {
        var indexes =
            from stored in catalog.Stored.Objects.Values
            orderby stored.Schema.Name
            from index in stored.Indexes
            where !IndexDefinition.CreationOrder.Contains(index.Definition)
            select (Object: stored.Schema.Name, index.Id, index.Definition);
        writer.WriteObjects("indexes", indexes, index =>
        {
            writer.WriteString("object", index.Object);
            writer.WriteString("definition", index.Definition.ToString());
            WriteState(writer, builds.FirstOrDefault(build => build.Object == index.Object && build.Index.Id == index.Id));
        });
    }

    private static void WriteState(Utf8JsonWriter writer, IndexBuild? build)
    {
        writer.WriteString("state", build is null ? "ready" : build.HasFailed ? "failed" : "building");
        if (build is not null)
        {
            writer.WriteNumber("done", build.Done);
            writer.WriteNumber("total", build.Total);
            writer.WriteTexts("faults", build.Faults);
        }
    }
}
