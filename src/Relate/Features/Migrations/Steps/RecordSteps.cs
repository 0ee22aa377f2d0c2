using System.Text.Json.Nodes;

namespace Relate.Migrations;

/// <summary>The steps that look at one record at a time.</summary>
internal static class RecordSteps
{
    public static MigrationStep Add(string name, string field, Func<MigrationRecord, JsonNode?> compute) =>
        Each($"add {name}.{field}", name, record => record[field] ??= compute(record));

    public static MigrationStep Rename(string name, string field, string to) =>
        new($"rename {name}.{field} to {to}", [name], pipeline =>
    {
        pipeline.ChangeFamily(name, Move);
        pipeline.NoteRenamedField(name, field, to);
        SavedFilters.Rewrite(pipeline, name, field, to, value => value);
        RoleSteps.RenameField(pipeline, name, field, to);

        void Move(MigrationRecord record)
        {
            if (record[field] is { } value && field != to)
            {
                record[to] = record[to] is null
                    ? value
                    : throw new FormatException($"It has a value in {to} already, which would be lost.");
                record[field] = null;
            }
        }
    });

    /// <param name="name">The object.</param>
    /// <param name="field">The attribute.</param>
    /// <param name="convert">Gives a record's new value.</param>
    /// <param name="convertOperand">Gives the new form of a value that a saved filter compares with, if that is known.</param>
    public static MigrationStep Convert(
        string name, string field, Func<JsonNode, JsonNode?> convert, Func<JsonNode, JsonNode?>? convertOperand = null) =>
        new($"convert {name}.{field}", [name], pipeline =>
        {
            pipeline.ChangeFamily(name, record => record[field] = record[field] is { } value ? convert(value) : null);
            SavedFilters.Rewrite(pipeline, name, field, field, convertOperand ?? (value => value));
        });

    public static MigrationStep Drop(string name, string field) => new($"drop {name}.{field}", [name], pipeline =>
    {
        pipeline.ChangeFamily(name, record => record[field] = null);
        RoleSteps.DropField(pipeline, name, field);
    });

    public static MigrationStep Filter(string name, Func<MigrationRecord, bool> keeps) => new(
        $"filter {name}",
        [name],
        pipeline => pipeline.Family(name).ForEach(member => pipeline.RemoveWhere(member, record => !keeps(record))))
    {
        Reach = StepReach.Records,
    };

    public static MigrationStep Transform(string name, Action<MigrationRecord> change, StepReach reach) =>
        Each($"transform {name}", name, change) with { Reach = reach };

    private static MigrationStep Each(string description, string name, Action<MigrationRecord> change) =>
        new(description, [name], pipeline => pipeline.ChangeFamily(name, change));
}
