using System.Text.Json;

namespace Relate.Http;

/// <summary>The reply to a dry run of <c>POST /migrate</c>.</summary>
internal static class PlanReply
{
    private static readonly Shape Counts =
        Shape.Object(("created", Shape.Integer), ("updated", Shape.Integer), ("deleted", Shape.Integer));

    public static Shape Shape { get; } = Shape.Object(
        ("migrations", Shape.ArrayOf(Shape.Object(("name", Shape.Text), ("steps", Shape.Texts)))),
        ("changes", Shape.MapOf(Counts).Noted("How many records of each object it would touch.")),
        ("changesSchema", Shape.Boolean),
        ("indexes", Shape.Texts),
        ("unfinished", Shape.Boolean.Noted("Whether an earlier run was cut short."))).Exported("MigrationPlan");

    public static JsonReply Of(MigrationPlan plan) => Reply.Object(writer =>
    {
        writer.WriteObjects("migrations", plan.Migrations, migration =>
        {
            writer.WriteString("name", migration.Name);
            writer.WriteTexts("steps", migration.Steps);
        });
        WriteChanges(writer, plan);
        writer.WriteBoolean("changesSchema", plan.ChangesSchema);
        writer.WriteTexts("indexes", plan.Indexes);
        writer.WriteBoolean("unfinished", plan.IsUnfinished);
    });

    private static void WriteChanges(Utf8JsonWriter writer, MigrationPlan plan)
    {
        writer.WriteStartObject("changes");
        foreach (var (name, count) in plan.Changes)
        {
            writer.WriteStartObject(name);
            writer.WriteNumber("created", count.Created);
            writer.WriteNumber("updated", count.Updated);
            writer.WriteNumber("deleted", count.Deleted);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }
}
