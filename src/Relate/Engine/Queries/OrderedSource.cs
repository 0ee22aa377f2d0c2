using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// A source together with the query's order. Rows that the index cannot tell apart form a group: those whose long texts start
/// alike, since a key holds only the start, and those that tie until a column that the index does not have in order. A group is
/// in the right place among the other rows, but must be read whole and sorted in memory.
/// </summary>
internal readonly struct OrderedSource(Source source, Ordering order)
{
    private readonly int constant = source is { IsOrdered: true, IsSingle: false, Index: { } index }
        ? IndexOrder.ConstantColumns(index, source.Pinned.Length, order)
        : 0;

    public bool IsOrdered => source is { IsOrdered: true, IsSingle: false };

    /// <summary>True if there can be no groups, so that the order of the rows is exactly the query's.</summary>
    public bool IsStrict =>
        IsOrdered && Sorted == order.Columns.Count && order.Columns.All(column => column.Field.Type.Kind != ValueKind.Text);

    private int Sorted => IndexOrder.SortedColumns(constant, order);

    /// <summary>The source without rows that are known to come no later than the position.</summary>
    public Source After(Position? position)
    {
        if (position is null || !IsOrdered)
        {
            return source;
        }

        var range = source.Range;
        return source with
        {
            Range = (source.Index, CompareWhole(position)) switch
            {
                (null, _) => range.After(range.From + position.Id),
                (_, < 0) => new KeyRange(range.From, range.From),
                (_, > 0) => range,
                _ when GroupOf(position) is { } group => range.AtLeast(group),
                var (index, _) => range.After(index.KeyOf(ValuesOf(position), position.Id)),
            },
        };
    }

    /// <summary>What the keys of the position's group start with, or null if it is in none.</summary>
    public string? GroupOf(Position position)
    {
        if (source.Index is not { } index)
        {
            return null;
        }

        var values = ValuesOf(position);
        var cut = Array.FindIndex(values, source.Pinned.Length, value => !index.IsExact(value));
        return cut >= 0 ? index.PrefixOf(values.AsSpan(..(cut + 1)), out _)
            : Sorted < order.Columns.Count ? index.PrefixOf(values, out _)
            : null;
    }

    private Value[] ValuesOf(Position position) => [.. source.Pinned, .. position.Values.AsSpan(constant..Sorted)];

    /// <returns>Below zero if the whole source comes before the position, and above zero if after.</returns>
    private int CompareWhole(Position position)
    {
        for (var number = 0; number < constant; number++)
        {
            var column = order.Columns[number];
            var pinned = source.Pinned[source.Index!.Columns.TakeWhile(other => !other.Is(column.Field)).Count()];
            if (order.Compare(column, pinned, position.Values[number]) is not 0 and var comparison)
            {
                return comparison;
            }
        }

        // The position lacks a value that all these rows have, since those that lack it were split off.
        return constant < Sorted && position.Values[constant].IsMissing && order.MovesMissing(order.Columns[constant])
            ? order.Nulls == Nulls.Last ? -1 : 1
            : 0;
    }
}
