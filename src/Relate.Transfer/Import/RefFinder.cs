using Relate.Engine;
using Relate.Model;

namespace Relate.Transfer;

/// <summary>Finds the stored record that a cell names, by its id or by a unique value such as an email address.</summary>
internal static class RefFinder
{
    /// <summary>The attributes that identify a record alone, <c>uniqueBy</c> first.</summary>
    public static IEnumerable<Field> UniqueFieldsOf(ObjectSchema schema) =>
        schema.Indexes.Where(index => index is { Kind.IsUnique: true, Columns.Count: 1 })
            .Select(index => index.Columns[0].Field)
            .OrderBy(field => field != schema.UniqueBy);

    /// <summary>The target object and the id or unique value in a ref's cell. Null if it is not a well-formed ref.</summary>
    public static RecordKey? NameIn(Field attribute, Value cell) =>
        !cell.IsMissing && attribute.Reference is { } reference && reference.Allows(cell) ? reference.KeyOf(cell) : null;

    /// <summary>Finds only records that the caller may see. Otherwise an import would reveal that the others exist.</summary>
    public static async ValueTask<string?> FindIdAsync(UnitOfWork work, ObjectSchema target, string text)
    {
        if (work.Access.Policy.MayName(work.Schema, await work.UncheckedRows.FindInFamilyAsync(target, text).ConfigureAwait(false)))
        {
            return text;
        }

        foreach (var key in UniqueFieldsOf(target).Where(field => !work.Access.Policy.Hidden(target).Contains(field.Name)))
        {
            if (key.Type.TryParse(text, out var value)
                && await RuleChains.AsStoredAsync(work.Rules, target, key, value).ConfigureAwait(false)
                    is { IsBlank: false } stored
                && new Query(target, Filter.Equal(key, stored)).WithDescendants() is var holders
                && await work.UncheckedRows.MatchAsync(holders).FirstOrDefaultAsync().ConfigureAwait(false) is { } record
                && work.Access.VisibleInFamily(target).Matches(record)
                && !work.Access.HiddenThrough(target, target.Member(record.ObjectName)).Contains(key.Name))
            {
                return record.Id;
            }
        }

        return null;
    }

    public static string NotFound(ObjectSchema target, string text) =>
        $"There is no {target.Name} with the {string.Join(" or ", UniqueFieldsOf(target).Prepend(Field.Id))} {Quote.Text(text)}.";
}
