using Relate.Model;

namespace Relate.Migrations;

/// <summary>What stands in a migration's way. Records are read more than once, and each fault is kept once.</summary>
internal sealed class MigrationFaults(string workspace)
{
    /// <summary>One wrong step can fault every record, and nobody would read them all.</summary>
    private const int MostShown = 100;

    private readonly List<ValidationIssue> faults = [];

    public bool Any => faults.Count > 0;

    /// <summary>Names the record as it is stored before the migration, which is where the user can find it.</summary>
    public void Add(string objectName, MigrationRecord record, string message)
    {
        record.IsFaulty = true;
        Add(new RecordKey(record.Origin ?? objectName, record.Id).ToString(), message);
    }

    /// <exception cref="InvalidSchemaException">There are enough faults to stop looking.</exception>
    public void Add(string path, string message)
    {
        if (new ValidationIssue(path, message) is var fault && !faults.Contains(fault))
        {
            faults.Add(fault);
        }

        if (faults.Count >= MostShown)
        {
            ThrowIfAny();
        }
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            var which = faults.Count >= MostShown ? $". The first {MostShown} faults are" : "";
            throw new InvalidSchemaException(
                $"The migrations do not fit the data in the workspace \"{workspace}\", which was left as it is{which}:", faults);
        }
    }
}
