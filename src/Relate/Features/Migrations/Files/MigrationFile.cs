using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>Reads a migration from JSON, or lists all its faults.</summary>
internal static class MigrationFile
{
    private static readonly Dictionary<string, (string[] Keys, Func<StepSource, MigrationStep> Read)> Operations = new()
    {
        ["add"] = (["field", "value", "compute", "where"], ReadAdd),
        ["rename"] = (["field", "to"], step => RecordSteps.Rename(step.Object, step.Attribute("field"), step.Attribute("to"))),
        ["convert"] = (["field", "to", "map", "otherwise", "timeZone", "nameFrom", "many", "split"], Conversion.Read),
        ["drop"] = (["field"], step => RecordSteps.Drop(step.Object, step.Attribute("field"))),
        ["filter"] = (["keep"], step => RecordSteps.Filter(step.Object, StepFilter.Read(step, step.Node["keep"].Required()))),
        ["transform"] = (["set", "where"], ReadTransform),
        ["createObject"] = (["records"], ReadCreate),
        ["renameObject"] = (["to"], step => ObjectSteps.Rename(step.Object, step.ObjectName("to"))),
        ["dropObject"] = ([], step => ObjectSteps.Drop(step.Object)),
        ["moveIn"] = (["by", "into", "field", "key", "many", "keep"], ReadMoveIn),
        ["moveOut"] = (["field", "to", "by"], ReadMoveOut),
    };

    /// <summary>The folder that holds a schema file's migrations, if it has one.</summary>
    public static string? FolderBeside(string schemaPath) =>
        Path.Combine(Path.GetDirectoryName(schemaPath) ?? "", "migrations") is var folder && Directory.Exists(folder)
            ? folder
            : null;

    public static IEnumerable<Migration> LoadAll(string folder) => Directory.EnumerateFiles(folder).Where(IsOne).Select(Load);

    public static Migration Load(string path) => Parse(Path.GetFileNameWithoutExtension(path), SchemaFile.ReadText(path), path);

    /// <exception cref="InvalidSchemaException">The text has faults.</exception>
    public static Migration Parse(string name, string text, string source)
    {
        var faults = new List<ValidationIssue>();
        var root = new InputNode(SchemaReader.Parse(text, source), "", faults);
        var steps = root.HasOnly("steps")
            ? root["steps"].Required().Items().Select(ReadStep).OfType<MigrationStep>().ToList()
            : [];
        return faults.Count == 0
            ? new Migration(name, steps, IsCode: false)
            : throw new InvalidSchemaException(
                $"{source} has {faults.Count} {(faults.Count == 1 ? "fault" : "faults")}:", faults);
    }

    /// <summary>Editors and archives leave hidden files beside the real ones.</summary>
    private static bool IsOne(string path) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !Path.GetFileName(path).StartsWith('.');

    private static MigrationStep? ReadStep(InputNode node)
    {
        if (node.Object().IsMissing() || node["op"].Required().OneOf("operation", Operations.Keys) is not { } operation)
        {
            return null;
        }

        var (keys, read) = Operations[operation];
        node.HasOnly(["op", "object", .. keys]);
        var source = new StepSource(node);
        return source.Guarding(read(source));
    }

    private static MigrationStep ReadAdd(StepSource step)
    {
        var (value, compute) = (step.Node["value"], step.Node["compute"]);
        if (value.Exists == compute.Exists)
        {
            step.Node.Fault("Give either a \"value\" or an expression to \"compute\" it.");
        }

        var (evaluate, applies) = (compute.Exists ? Formula.Read(step, compute) : Formula.Constant(value), Where(step));
        return RecordSteps.Add(step.Object, step.Attribute("field"), record => applies(record) ? evaluate(record) : null);
    }

    /// <summary>All the values are worked out before any is set, so that two fields can be swapped.</summary>
    private static MigrationStep ReadTransform(StepSource step)
    {
        var applies = Where(step);
        var fields = step.Node["set"].Required().Entries().Where(entry => SchemaNames.CheckAttribute(entry.Node, entry.Key))
            .Select(entry => (entry.Key, Evaluate: Formula.Read(step, entry.Node)))
            .ToList();
        return RecordSteps.Transform(step.Object, Set, StepReach.Values);

        void Set(MigrationRecord record)
        {
            foreach (var (field, value) in applies(record) ? fields.ConvertAll(field => (field.Key, field.Evaluate(record))) : [])
            {
                record[field] = value;
            }
        }
    }

    private static Func<MigrationRecord, bool> Where(StepSource step) =>
        step.Node["where"].Exists ? StepFilter.Read(step, step.Node["where"]) : _ => true;

    private static MigrationStep ReadCreate(StepSource step) => ObjectSteps.Create(
        step.Object,
        [.. step.Node["records"].Items().Select(item => Formula.NodeOf(item.Object())).OfType<JsonObject>()]);

    private static MigrationStep ReadMoveIn(StepSource step) => new MoveIn(
        step.Object,
        step.Attribute("by"),
        step.ObjectName("into"),
        step.Attribute("field"),
        step.Node["key"].Text() ?? Field.Id.Name,
        step.Node["many"].Boolean() ?? true,
        step.Node["keep"].Boolean() ?? false).ToStep();

    private static MigrationStep ReadMoveOut(StepSource step) => new MoveOut(
        step.Object, step.Attribute("field"), step.ObjectName("to"), step.Node["by"].Exists
            ? step.Attribute("by")
            : null).ToStep();
}
