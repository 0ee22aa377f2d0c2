using Relate.Engine;
using Relate.Model;

namespace Relate.Migrations;

/// <summary>
/// Finds the stored data that a new schema would lose or misread. Only a change that narrows reads any records.
/// </summary>
internal static class SchemaFit
{
    private const int IdsShown = 10;

    /// <param name="work">Gives the stored schema and the new one.</param>
    /// <param name="except">The objects whose records a data migration has already checked against the new schema.</param>
    /// <exception cref="InvalidSchemaException">Some stored data does not fit. The records at fault are named.</exception>
    public static async ValueTask RequireAsync(UnitOfWork work, IReadOnlyCollection<string> except)
    {
        var faults = await FamilyFit.CheckAsync(work, except).ConfigureAwait(false);
        faults.AddRange(await FoldedKeyFit.CheckAsync(work, work.UncheckedRows.ScanAsync, except).ConfigureAwait(false));
        var named = new NamedThings(work.UncheckedRows.ScanAsync)
        {
            NeedsUsers = work.Schema.Objects.Any(next => GainsUsers(work, next)),
        };
        await named.ReadAsync().ConfigureAwait(false);
        foreach (var old in work.Catalog.Stored.Objects.Values.Select(stored => stored.Schema).ExceptBy(except, old => old.Name))
        {
            if (work.Schema.FindObject(old.Name) is { } next)
            {
                faults.AddRange(await CheckRecordsAsync(work, old, Narrowings(old, next, named)).ConfigureAwait(false));
            }
            else if (work.Transaction.Count(old.Name) is > 0 and var count)
            {
                faults.Add(new ValidationIssue(
                    $"objects.{old}",
                    $"It is gone from the schema, but has {count} records. Put it back, or migrate them."));
            }
        }

        if (faults.Count > 0)
        {
            throw new InvalidSchemaException(
                $"The schema does not fit the data in the workspace \"{work.WorkspaceName}\", which was left as it is. "
                + "A data migration (docs/migrations.md) can change both together:",
                faults);
        }
    }

    /// <summary>Whether an attribute of another type becomes a <c>user</c>, so that its values must be looked up.</summary>
    private static bool GainsUsers(UnitOfWork work, ObjectSchema next) => next.Users.Any(attribute =>
        work.Catalog.Stored.Objects.GetValueOrDefault(next.Name)?.Schema.FindAttribute(attribute.Name) is { NamesUsers: false });

    private static List<Narrowing> Narrowings(ObjectSchema old, ObjectSchema next, NamedThings named)
    {
        var removed = old.Attributes.Where(attribute => next.FindAttribute(attribute.Name) is null)
            .Select(
                attribute => new Narrowing(attribute.Name, "It is gone from the schema", record => record[attribute].IsMissing));
        var changed =
            from attribute in next.Attributes
            let before = old.FindAttribute(attribute.Name)
            where before is null ? attribute.IsRequired : !attribute.Includes(before)
            select new Narrowing(
                attribute.Name,
                $"It must now be {attribute.Type.Expected}{(attribute.IsRequired ? " and is required" : "")}",
                record => Holds(attribute, before, record) && NamesWhatExists(attribute, before, record));
        return [.. removed, .. changed];

        // Only a migration looks up a file's blob, so JSON that merely looks like a file does not fit.
        bool NamesWhatExists(Field attribute, Field? before, StoredRecord record) => (attribute, before) switch
        {
            ({ NamesUsers: true }, { NamesUsers: false }) =>
                named.StrangerAmong(record.ItemsOf(attribute), next, attribute).IsMissing,
            ({ Type.Item: FileType }, { NamesBlobs: false }) => record[attribute].IsMissing,
            _ => true,
        };
    }

    /// <summary>Whether the stored value is valid for the new attribute, and already in the form that it would store.</summary>
    private static bool Holds(Field attribute, Field? before, StoredRecord record)
    {
        var stored = record.ToElement().Optional(attribute.Name);
        if (stored.IsMissing())
        {
            return RecordValidator.Check(attribute, Value.Missing) is null;
        }

        return (before?.Reference is not RefType old || attribute.Reference is not RefType next || old.Target == next.Target)
            && attribute.Type.TryParse(stored, out var value)
            && RecordValidator.Check(attribute, value) is null
            && Value.OfJson(JsonText.Write(value.WriteTo)) == Value.OfJson(stored);
    }

    private static async ValueTask<IEnumerable<ValidationIssue>> CheckRecordsAsync(
        UnitOfWork work, ObjectSchema old, List<Narrowing> narrowings)
    {
        if (narrowings.Count > 0)
        {
            await foreach (var record in work.UncheckedRows.ScanAsync(old.Name).ConfigureAwait(false))
            {
                narrowings.ForEach(narrowing => narrowing.Check(record));
            }
        }

        return narrowings.Where(narrowing => narrowing.Misfits > 0)
            .Select(narrowing => new ValidationIssue($"objects.{old}.attributes.{narrowing.Attribute}", narrowing.ToString()));
    }

    private sealed class Narrowing(string attribute, string change, Func<StoredRecord, bool> fits)
    {
        private readonly List<string> ids = [];

        public string Attribute => attribute;

        public long Misfits { get; private set; }

        public void Check(StoredRecord record)
        {
            if (!fits(record) && ++Misfits <= IdsShown)
            {
                ids.Add(record.Id);
            }
        }

        public override string ToString() =>
            $"{change}, which does not fit {Misfits} {(Misfits == 1 ? "record" : "records")}: {string.Join(", ", ids)}"
            + $"{(Misfits > IdsShown ? ", ..." : ".")} Change the data first, by hand or in a data migration, or undo this.";
    }
}
