using Relate.Engine;
using Relate.Families;
using Relate.Records;
using Relate.Schema;
using Relate.Values;

namespace Relate.Indexes;

/// <summary>Checks a stored record against the ref or link that an index stands for.</summary>
internal static class DanglingRefs
{
    /// <returns>What is wrong, or null if the target exists or the index promises none.</returns>
    public static async ValueTask<string?> CheckAsync(UnitOfWork work, StoredIndex index, StoredRecord record)
    {
        var field = index.Columns[0].Field;
        var isLink = field.Type == LinkType.Cascading;
        if ((index.Definition.Enforces is null && !isLink) || record[field] is not { Kind: ValueKind.Text } value)
        {
            return null;
        }

        var target = isLink ? RecordKey.Parse(value) : field.Reference!.KeyOf(value);
        return await work.FindInStoredFamilyAsync(target).ConfigureAwait(false) is null
            ? $"The {field} of {record.Id} is {Quote.Text(target.Id)}, and there is no such {target.Object}."
            : null;
    }
}
