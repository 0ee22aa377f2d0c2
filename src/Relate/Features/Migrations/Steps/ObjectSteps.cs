using System.Text.Json.Nodes;
using Relate.Activities;
using Relate.Lists;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>The steps that make, rename and drop whole objects.</summary>
internal static class ObjectSteps
{
    public static MigrationStep Create(string name, IReadOnlyList<JsonObject> records) => new(
        $"create {name} with {records.Count} {(records.Count == 1 ? "record" : "records")}",
        [name],
        pipeline =>
        {
            var step = pipeline.Step;
            var made = records.Select((json, position) => pipeline.Make(name, json, seed: $"{step} {position}"));
            pipeline[name] = pipeline[name].Concat(made.ToAsyncEnumerable());
        });

    /// <summary>Records that the new name has already are kept, so this also merges two objects.</summary>
    public static MigrationStep Rename(string name, string to)
    {
        return new MigrationStep($"rename {name} to {to}", [name, to], Apply) { Reach = StepReach.Objects };

        void Apply(Pipeline pipeline)
        {
            RoleSteps.RenameObject(pipeline, name, to);
            WebhookSteps.RenameObject(pipeline, name, to);
            pipeline.Rename(name, to);
            foreach (var (holder, field) in pipeline.Scope.Links.Append((Activity.Schema, Activity.SubjectField)))
            {
                pipeline.Change(holder.Name, record => record[field.Name] = Relink(record[field.Name]));
            }

            var renames = Archive.RenamesField.Name;
            pipeline.Change(
                Archive.Schema.Name,
                archive => (archive.Json[renames] ??= new JsonArray()).AsArray().Add(new JsonArray(name, to)));

            var listed = SavedList.ObjectField.Name;
            pipeline.Change(SavedList.Schema.Name, list => list[listed] = (string?)list[listed] == name ? to : list[listed]);
        }

        JsonNode? Relink(JsonNode? link) => KeyIn(link) is { } key && key.Object == name ? $"{key with { Object = to }}" : link;
    }

    public static MigrationStep Drop(string name) =>
        new($"drop {name}", [name], pipeline => Drop(pipeline, name)) { Reach = StepReach.Objects };

    /// <summary>
    /// Relationships and list entries are not handled here: <see cref="Outcome"/> deletes them with any record.
    /// </summary>
    public static void Drop(Pipeline pipeline, string name)
    {
        pipeline.Retire(name);
        RoleSteps.DropObject(pipeline, name);
        pipeline.RemoveWhere(name, _ => true);
        pipeline.RemoveWhere(SavedList.Schema.Name, list => (string?)list[SavedList.ObjectField.Name] == name);
        pipeline.RemoveWhere(Activity.Schema.Name, activity => KeyIn(activity[Activity.SubjectField.Name])?.Object == name);
    }

    private static RecordKey? KeyIn(JsonNode? link) => link is null ? null : RecordKey.Parse((string?)link);
}
