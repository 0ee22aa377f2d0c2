using System.Text.Json.Nodes;
using Relate.Migrations;
using Relate.Model;

namespace Relate;

/// <summary>
/// Steps on one object's records. A function may be called several times for a record, so it must have no side effects.
/// If it throws, the migration is refused with the record's id and the exception's message, and nothing is changed.
/// </summary>
public sealed class ObjectMigration
{
    private readonly MigrationBuilder migration;
    private readonly string name;

    internal ObjectMigration(MigrationBuilder migration, string name)
    {
        this.migration = migration;
        this.name = name;
    }

    /// <summary>Gives a value to each record that has none in the field.</summary>
    public ObjectMigration Add(string field, JsonNode value)
    {
        var constant = MigrationRecord.Copy(value);
        return Add(field, _ => constant);
    }

    /// <summary>Gives a computed value to each record that has none in the field.</summary>
    public ObjectMigration Add(string field, Func<MigrationRecord, JsonNode?> compute) =>
        With(RecordSteps.Add(name, Checked(field), compute ?? throw new ArgumentNullException(nameof(compute))));

    /// <summary>Moves a field's values to another name, in records and in saved filters.</summary>
    public ObjectMigration Rename(string field, string to) => With(RecordSteps.Rename(name, Checked(field), Checked(to)));

    /// <summary>Replaces each value of a field with what <paramref name="convert"/> makes of it. Null clears it.</summary>
    public ObjectMigration Convert(string field, Func<JsonNode, JsonNode?> convert) =>
        With(RecordSteps.Convert(name, Checked(field), convert ?? throw new ArgumentNullException(nameof(convert))));

    /// <summary>Turns each value into an array, for an attribute that gains <c>many</c>. Saved filters follow.</summary>
    /// <param name="field">The attribute.</param>
    /// <param name="split">Where to split a text such as <c>red, blue</c>. If null, each value stays whole.</param>
    public ObjectMigration ConvertToMany(string field, string? split = null) => split is ""
        ? throw new ArgumentException("Give the text that lies between the values, or null.", nameof(split))
        : With(new ToMany(Checked(field), split).ToStep(name));

    /// <summary>Deletes a field's values.</summary>
    public ObjectMigration Drop(string field) => With(RecordSteps.Drop(name, Checked(field)));

    /// <summary>Deletes the records for which <paramref name="keeps"/> is false.</summary>
    public ObjectMigration Filter(Func<MigrationRecord, bool> keeps) =>
        With(RecordSteps.Filter(name, keeps ?? throw new ArgumentNullException(nameof(keeps))));

    /// <summary>Lets <paramref name="change"/> set and clear any attributes of each record, or remove it.</summary>
    public ObjectMigration Transform(Action<MigrationRecord> change) =>
        With(RecordSteps.Transform(name, change ?? throw new ArgumentNullException(nameof(change)), StepReach.Records));

    private static string Checked(string field)
    {
        ArgumentException.ThrowIfNullOrEmpty(field);
        return Field.IsBuiltInName(field)
            ? throw new ArgumentException($"{field} is kept by the server.", nameof(field))
            : field;
    }

    private ObjectMigration With(MigrationStep step)
    {
        migration.Add(step);
        return this;
    }
}
