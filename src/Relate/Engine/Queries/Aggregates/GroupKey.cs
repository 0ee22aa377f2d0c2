using Relate.Model;

namespace Relate.Engine;

/// <summary>One field or path that records are grouped by.</summary>
/// <param name="Path">The value.</param>
/// <param name="Period">For a date or a day, the span of the calendar that each group covers. Null groups equal values.</param>
/// <param name="Zone">Where a date's day is reckoned.</param>
internal sealed record GroupKey(FieldPath Path, CalendarPeriod? Period, TimeZoneInfo Zone)
{
    public const string Parameter = "$groupBy";

    /// <summary>Reads keys such as <c>customer.country</c> and <c>invoiceDate:year</c>, each with its time zone.</summary>
    public static List<GroupKey> ReadAll(
        RelateSchema schema, ObjectSchema source, IReadOnlyList<(string Text, TimeZoneInfo Zone)> keys, RelateLimits limits) =>
        keys.Count <= limits.MaxGroupFields
            ? [.. keys.Select(key => Read(schema, source, key.Text, key.Zone, limits))]
            : throw new LimitExceededException(
                nameof(RelateLimits.MaxGroupFields), $"{Parameter} names more than {limits.MaxGroupFields} fields", Parameter);

    /// <summary>The group of a value, or of one item of an array.</summary>
    public Spelled GroupOf(Value value) => Period is not { } period ? Spelled.Of(Path.Field.Type.Item, value)
        : Path.Field.Type.Item.DayOf(value, Zone) is { } day ? new Spelled(CalendarPeriods.NameOf(period, day))
        : default;

    /// <summary>The groups of an array: one for each of its items, or if it has none, that of the missing value.</summary>
    public IEnumerable<Spelled> GroupsOf(Value array) =>
        Path.Field.Type.ItemsOf(array).Select(GroupOf).DistinctBy(group => group.Compared).DefaultIfEmpty();

    private static GroupKey Read(RelateSchema schema, ObjectSchema source, string text, TimeZoneInfo zone, RelateLimits limits)
    {
        var parts = text.Split(':', 2);
        var path = FieldPath.Read(schema, source, parts[0], Parameter, limits);
        var type = path.Field.Type.Item;
        if (!type.IsComparable)
        {
            throw Fault($"{Parameter} cannot use {path}, which is {type.Name}.");
        }

        if (parts is not [_, var suffix])
        {
            return new GroupKey(path, Period: null, zone);
        }

        if (!CalendarPeriods.ByName.TryGetValue(suffix, out var period))
        {
            throw Fault($"{Quote.Text(suffix)} is no period. Use one of: {Quote.List(CalendarPeriods.ByName.Keys)}.");
        }

        return type.IsOnCalendar
            ? new GroupKey(path, period, zone)
            : throw Fault($"{path} is {type.Name}, and only a date or a day has a {suffix}. Leave out \":{suffix}\".");
    }

    private static RecordValidationException Fault(string message) => new(Parameter, message);
}
