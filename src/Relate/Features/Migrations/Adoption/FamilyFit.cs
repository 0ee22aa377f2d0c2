using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Migrations;

/// <summary>Finds the stored records that stand in the way when an object that has some joins or leaves a family.</summary>
internal static class FamilyFit
{
    private const int FaultsShown = 10;

    public static async ValueTask<List<ValidationIssue>> CheckAsync(UnitOfWork work, IReadOnlyCollection<string> except)
    {
        var issues = new List<ValidationIssue>();
        foreach (var next in work.Schema.Objects.ExceptBy(except, schema => schema.Name))
        {
            var old = work.Catalog[next].Schema;
            var (before, after) = (NamesOf(old.Lineage), NamesOf(next.Lineage));
            if (before.SequenceEqual(after) || work.Transaction.Count(next.Name) == 0)
            {
                continue;
            }

            var faults = SharedIdsAsync(work, next)
                .Concat(SharedKeysAsync(work, next))
                .Concat(StrandedRefsAsync(work, next, left: [.. before.Except(after)]));
            await foreach (var fault in faults.Take(FaultsShown).ConfigureAwait(false))
            {
                issues.Add(new ValidationIssue($"objects.{next}.extends", $"{fault} Change the data first, or undo this."));
            }
        }

        return issues;
    }

    private static List<string> NamesOf(IEnumerable<ObjectSchema> objects) => [.. objects.Select(schema => schema.Name)];

    private static async IAsyncEnumerable<string> SharedIdsAsync(UnitOfWork work, ObjectSchema next)
    {
        await foreach (var records in work.UncheckedRows.ScanAsync(next.Name).Chunk(TableLimits.BatchRows).ConfigureAwait(false))
        {
            foreach (var fault in await FamilyKeys.FindSharedIdsAsync(work.Table, next, records).ConfigureAwait(false))
            {
                yield return fault;
            }
        }
    }

    /// <summary>
    /// Records that share a unique value with one in their new family. An index build would find them, but an index that the
    /// object had before it joined is not built again.
    /// </summary>
    private static async IAsyncEnumerable<string> SharedKeysAsync(UnitOfWork work, ObjectSchema next)
    {
        foreach (var key in next.Parent?.Indexes.Where(index => index.Kind.IsUnique) ?? [])
        {
            var index = new StoredIndex(next.Name, "", key, IndexState.Ready);
            var holders = new Dictionary<string, string>();
            await foreach (var record in work.UncheckedRows.ScanAsync(next.Name).ConfigureAwait(false))
            {
                foreach (var rowKey in index.KeysOf(record))
                {
                    holders[rowKey] = record.Id;
                }
            }

            foreach (var relative in next.Lineage.Last(kin => kin.Indexes.Contains(key)).Members.Where(kin => kin != next))
            {
                await foreach (var record in work.UncheckedRows.ScanAsync(relative.Name).ConfigureAwait(false))
                {
                    if (index.KeysOf(record).Select(holders.GetValueOrDefault).FirstOrDefault(id => id is not null) is { } id)
                    {
                        yield return $"{id} and the {relative} {record.Id} have the same {string.Join(" and ", key.Columns)}.";
                    }
                }
            }
        }
    }

    /// <summary>Refs that would break: if <c>person</c> stops extending <c>party</c>, a party ref to a person does.</summary>
    private static async IAsyncEnumerable<string> StrandedRefsAsync(UnitOfWork work, ObjectSchema next, List<string> left)
    {
        var refs =
            from holder in work.Schema.Objects
            from attribute in holder.Attributes
            where attribute.Reference is { IsEnforced: true } reference && reference.Targets.Any(left.Contains)
            select (holder, attribute);
        foreach (var (holder, attribute) in refs)
        {
            await foreach (var record in work.UncheckedRows.ScanAsync(holder.Name).ConfigureAwait(false))
            {
                var targets = record.ItemsOf(attribute)
                    .Where(value => value.Kind == ValueKind.Text && attribute.Reference!.Allows(value))
                    .Select(attribute.Reference!.KeyOf);
                foreach (var target in targets.Where(target => left.Contains(target.Object)))
                {
                    if (await work.UncheckedRows.FindAsync(next, target.Id).ConfigureAwait(false) is not null)
                    {
                        yield return $"The {attribute} of the {holder} {record.Id} is {target.Id}, which would no longer be a "
                            + $"{target.Object}.";
                    }
                }
            }
        }
    }
}
