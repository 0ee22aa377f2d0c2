using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Works out what one index can do for a query.</summary>
internal static class IndexPlanner
{
    /// <summary>Several <c>in</c> terms multiply. Past this many ranges, later columns are left to the residual filter.</summary>
    private const int MaxCombinations = 1000;

    /// <returns>Null if the index neither narrows nor orders the query, or lacks some of its records.</returns>
    public static Plan? PlanFor(StoredIndex index, IReadOnlyList<Filter> terms, Filter whole, Ordering? order)
    {
        var pins = Pins(index, terms);
        if (index.IsUnique)
        {
            return pins.Count == index.Columns.Count
                ? new Plan(
                    [.. Combinations(pins).Select(values => Source.Single(index.UniqueKey(values), index))], whole, Plan.ByKey)
                : null;
        }

        var bounds = pins.Count == index.Columns.Count
            ? []
            : terms.OfType<FieldFilter>().Where(term => index.Columns[pins.Count].Is(term.Field))
                .SelectMany(term => term.Range).ToList();
        var narrowness = (2 * pins.Count) + (bounds.Count > 0 ? 1 : 0);

        // A long text is cut in the key, so its range can hold other texts too. Those rows must still be tested and sorted.
        var proven = pins.Where(pin => pin.Values.All(index.IsExact)).ToList<Filter>();
        var isOrdered = order is not null && proven.Count == pins.Count && IndexOrder.Fits(index, pins.Count, order);
        if (narrowness == 0 && (!isOrdered || !index.Definition.Kind.HoldsMissing(column: 0)))
        {
            return null;
        }

        var sources = Combinations(pins)
            .Select(values => new Source(RangeOf(index, values, bounds), index, isOrdered) { Pinned = values })
            .DistinctBy(source => source.Range)
            .SelectMany(source => IndexOrder.SplitAtMissing(source, order));
        return new Plan([.. sources], Filter.And([.. whole.Terms.Except(proven)]), narrowness)
        {
            // A record has a row for each value of its array, so only a pin to one value finds it just once.
            MayRepeat = index.Definition.ManyColumn is >= 0 and var many && pins.ElementAtOrDefault(many)?.Values.Count != 1,
        };
    }

    /// <summary>The equality terms for as many of the index's first columns as have one.</summary>
    private static List<OneOf> Pins(StoredIndex index, IReadOnlyList<Filter> terms)
    {
        var pins = new List<OneOf>();
        var combinations = 1L;
        foreach (var column in index.Definition.Columns)
        {
            // An index cannot find the records that have no row in it: for a unique one, those with empty text too.
            var holdsMissing = index.Definition.Kind.HoldsMissing(pins.Count);
            var pin = terms.OfType<OneOf>()
                .Where(term => !(index.IsUnique && term.Values.Contains("")))
                .Where(term => column.Is(term.Field) && (holdsMissing || !term.Values.Contains(Value.Missing)))
                .MinBy(term => term.Values.Count);
            if (pin is null || (pins.Count > 0 && pin.Values.Count > 1 && combinations * pin.Values.Count > MaxCombinations))
            {
                break;
            }

            pins.Add(pin);
            combinations *= pin.Values.Count;
        }

        return pins;
    }

    private static IEnumerable<Value[]> Combinations(List<OneOf> pins) =>
        pins.Aggregate<OneOf, IEnumerable<Value[]>>(
            [[]], (starts, pin) => starts.SelectMany(start => pin.Values.Select<Value, Value[]>(value => [.. start, value])));

    private static KeyRange RangeOf(StoredIndex index, Value[] pinned, List<Bound> bounds)
    {
        var range = KeyRange.StartingWith(index.PrefixOf(pinned, out _));
        if (bounds.Count > 0)
        {
            range = Cut(range, Value.Missing, keepsAbove: true, keepsBound: false);
        }

        // Text that was cut short shares its key with values on both sides of it.
        return bounds.Aggregate(
            range, (rest, bound) => Cut(rest, bound.Value, bound.IsLower, bound.IsInclusive || !index.IsExact(bound.Value)));

        KeyRange Cut(KeyRange rows, Value bound, bool keepsAbove, bool keepsBound)
        {
            var at = KeyRange.StartingWith(index.PrefixOf([.. pinned, bound], out _));
            return keepsAbove != index.Columns[pinned.Length].Descending
                ? rows.AtLeast(keepsBound ? at.From : at.To)
                : rows.Below(keepsBound ? at.To : at.From);
        }
    }
}
