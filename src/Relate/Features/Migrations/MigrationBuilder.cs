using System.Text.Json.Nodes;
using Relate.Migrations;

namespace Relate;

/// <summary>Lists the steps of a data migration. A step names objects and fields as the steps before it left them.</summary>
public sealed class MigrationBuilder
{
    internal MigrationBuilder()
    {
    }

    internal List<MigrationStep> Steps { get; } = [];

    /// <summary>Starts steps on the records of an object, and on those of the objects that extend it.</summary>
    public ObjectMigration Object(string name) => new(this, Checked(name));

    /// <summary>Adds records. One with no <c>id</c> is given one, the same in every workspace.</summary>
    public MigrationBuilder CreateObject(string name, params IEnumerable<JsonObject> records) =>
        Add(ObjectSteps.Create(Checked(name), [.. records.Select(record => MigrationRecord.Copy(record)!.AsObject())]));

    /// <summary>Moves the records to another name, with their ids, refs, relationships, lists and activities.</summary>
    public MigrationBuilder RenameObject(string name, string to) => Add(ObjectSteps.Rename(Checked(name), Checked(to)));

    /// <summary>Deletes all the records, with their relationships, lists and activities.</summary>
    public MigrationBuilder DropObject(string name) => Add(ObjectSteps.Drop(Checked(name)));

    /// <summary>Moves records into a json attribute of the records that they refer to.</summary>
    /// <param name="name">The object whose records move.</param>
    /// <param name="by">Their attribute that names the parent.</param>
    /// <param name="into">The parents' object.</param>
    /// <param name="field">The parents' attribute that is to hold them.</param>
    /// <param name="key">The parents' field that <paramref name="by"/> holds.</param>
    /// <param name="many">False to hold one record, and not an array.</param>
    /// <param name="keep">True to copy the records, and leave them where they are as well.</param>
    public MigrationBuilder MoveIn(
        string name, string by, string into, string field, string key = "id", bool many = true, bool keep = false)
    {
        ArgumentException.ThrowIfNullOrEmpty(by);
        ArgumentException.ThrowIfNullOrEmpty(field);
        ArgumentException.ThrowIfNullOrEmpty(key);
        return Add(new MoveIn(Checked(name), by, Checked(into), field, key, many, keep).ToStep());
    }

    /// <summary>Makes records of the object, or the array of objects, that a json attribute holds, and drops it.</summary>
    /// <param name="name">The object that has the attribute.</param>
    /// <param name="field">The attribute.</param>
    /// <param name="to">The object of the new records.</param>
    /// <param name="by">Their attribute that is to name the record which held them, if any.</param>
    public MigrationBuilder MoveOut(string name, string field, string to, string? by = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(field);
        return Add(new MoveOut(Checked(name), field, Checked(to), by).ToStep());
    }

    internal MigrationBuilder Add(MigrationStep step)
    {
        Steps.Add(step);
        return this;
    }

    private static string Checked(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Model.SchemaNames.IsName(name)
            ? name
            : throw new ArgumentException($"{Quote.Text(name)} cannot be the name of an object.", nameof(name));
    }
}
