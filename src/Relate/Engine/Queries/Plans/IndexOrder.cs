using Relate.Storage;

namespace Relate.Engine;

/// <summary>How far the rows of an index are in a query's order, once the filter has pinned its first columns.</summary>
internal static class IndexOrder
{
    /// <summary>
    /// How many of the order's first columns the filter fixes to one value (pins), so that they need no sorting.
    /// </summary>
    public static int ConstantColumns(StoredIndex index, int pinned, Ordering order) =>
        order.Columns.TakeWhile(column => index.Columns.Take(pinned).Any(pin => pin.Is(column.Field))).Count();

    /// <summary>
    /// Whether the index has the order. No index holds a path, so for <c>due,project.name</c> it is enough to start with
    /// <c>due</c>: the records of one day are then sorted in memory.
    /// </summary>
    public static bool Fits(StoredIndex index, int pinned, Ordering order)
    {
        var wanted = order.Columns.Skip(ConstantColumns(index, pinned, order)).ToList();
        var own = wanted.TakeWhile(column => order.PathOf(column) is null).ToList();
        var free = index.Columns.Count - pinned;
        return (own.Count == wanted.Count
                ? own.Count == free && index.IdDescends == order.IdDescends
                : own.Count > 0 && own.Count <= free)
            && own.Zip(index.Columns.Skip(pinned))
                .All(pair => pair.Second.Is(pair.First.Field) && pair.Second.Descending == pair.First.Descending);
    }

    /// <summary>
    /// Takes the rows that lack the first sorted value out of a source, if the order wants them at the other end. They become a
    /// source of their own, which pins that value as missing, and is split in turn by its next column.
    /// </summary>
    public static IEnumerable<Source> SplitAtMissing(Source source, Ordering? order)
    {
        if (source is not { IsOrdered: true, Index: { } index, Range: var range }
            || order is not { Nulls: not Nulls.Lowest }
            || order.Columns.Skip(ConstantColumns(index, source.Pinned.Length, order)).ToList() is not [var column, ..]
            || order.PathOf(column) is not null
            || !order.MovesMissing(column))
        {
            return [source];
        }

        Value[] pinned = [.. source.Pinned, Value.Missing];
        var lacking = KeyRange.StartingWith(index.PrefixOf(pinned, out _));
        var present = source with { Range = column.Descending ? range.Below(lacking.From) : range.AtLeast(lacking.To) };
        var missing = source with { Range = range.AtLeast(lacking.From).Below(lacking.To), Pinned = pinned };
        return missing.Range.IsEmpty ? [present] : [present, .. SplitAtMissing(missing, order)];
    }

    /// <summary>
    /// How many of the order's columns a source has right, counting the <paramref name="constant"/> ones. They end before a path,
    /// and before a column whose missing values are out of place. The first sorted one has none: <see cref="SplitAtMissing"/>.
    /// </summary>
    public static int SortedColumns(int constant, Ordering order) =>
        order is { Paths.Count: 0, Nulls: Nulls.Lowest }
            ? order.Columns.Count
            : constant + order.Columns.Skip(constant)
                .TakeWhile((column, number) => order.PathOf(column) is null && (number == 0 || !order.MovesMissing(column)))
                .Count();
}
