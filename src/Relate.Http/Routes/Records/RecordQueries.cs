using System.Text;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>Reads a query on records from the query string.</summary>
internal static class RecordQueries
{
    public static readonly Parameter Where = new(
        "$where", Shape.Text, "A filter as JSON, which can use $and, $or, $not, paths, some, none and every.");

    public static readonly Parameter OrderBy = new("orderBy", Shape.Text, "The field to sort by; createdAt if it is left out.");

    public static readonly Parameter Order = new("order", Shape.OneOf("asc", "desc"), "The direction; desc if it is left out.");

    public static readonly Parameter Sort = new(
        "$sort", Shape.Text, "Fields or paths through refs, in place of orderBy. A minus means descending: owner.name,-value.");

    public static readonly Parameter Nulls = new(
        "$nulls", Shape.OneOf("first", "last"), "Where missing values go, in either direction. By default they are lowest.");

    public static readonly Parameter GroupBy = new(
        GroupKey.Parameter,
        Shape.Text,
        "Fields or paths, as in owner.name,closesAt:month. A date or day takes :day, :week, :month, :quarter or :year.");

    public static readonly Parameter Explain =
        new("$explain", Shape.Boolean, "Returns the plan, and the index that would help, in place of the answer.");

    public static readonly Parameter Search =
        new(WordSearch.Parameter, Shape.Text, "Words that must each be in one of the record's texts, in any case or accents.");

    public static readonly Parameter TimeZone =
        new("$timeZone", Shape.Text, "Where days begin, for the operator on and for groups: an IANA name, or UTC by default.");

    /// <summary>The parameters that choose records, besides the filters on fields.</summary>
    public static IReadOnlyList<Parameter> FilterParameters { get; } = [Where, Search, TimeZone];

    public static IReadOnlyList<Parameter> PageParameters { get; } =
        [.. FilterParameters, OrderBy, Order, Sort, Nulls, .. Collections.Parameters];

    /// <summary>The filters, for what needs no order or paging.</summary>
    public static Query Filtered(this ApiCall call, ObjectSchema schema)
    {
        var limits = call.Engine.Limits;
        var parameters = call.Parameters.KeepingPlusIn(
            name => call.Engine.Schema.FindField(schema, Split(name).Field)?.Type is EmailType);
        var reader = new FilterReader(schema, limits) { TimeZone = call.Zone(), Relations = call.Engine.Schema };
        var terms = parameters.Undeclared.GroupBy(pair => pair.Name, pair => pair.Value)
            .SelectMany(given => Terms(reader, given.Key, given))
            .ToList();
        foreach (var (_, text) in call.Parameters.All.Where(pair => pair.Name == Where.Name))
        {
            terms.Add(reader.Read(JsonInput.Parse(Encoding.UTF8.GetBytes(text), Where.Name, Where.Name, limits), Where.Name));
        }

        return new Query(schema, Filter.And(terms)) { Search = WordSearch.WordsOf(call.Parameters.Text(Search), limits) };
    }

    /// <summary>The filters, order and page.</summary>
    public static Query Paged(this ApiCall call, ObjectSchema schema) =>
        call.Filtered(schema).Paged(call.Paging()) with { Order = call.Ordering(schema) ?? Engine.Ordering.NewestFirst };

    /// <returns>Null if the request does not choose one.</returns>
    public static Ordering? Ordering(this ApiCall call, ObjectSchema schema)
    {
        var nulls = call.Parameters.Text(Nulls) switch
        {
            null => Engine.Nulls.Lowest,
            "first" => Engine.Nulls.First,
            "last" => Engine.Nulls.Last,
            var text => throw new RecordValidationException(Nulls.Name, $"$nulls must be first or last, not {Quote.Text(text)}."),
        };
        var (sort, name, direction) = (call.Parameters.Text(Sort), call.Parameters.Text(OrderBy), call.Parameters.Text(Order));
        if (name is null && direction is null)
        {
            return sort is null
                ? null
                : new Ordering(SortKey.ReadAll(call.Engine.Schema, schema, sort, Sort.Name, call.Engine.Limits), nulls);
        }

        if (sort is not null)
        {
            throw new RecordValidationException(
                Sort.Name, "$sort cannot go with orderBy or order. Send only $sort, with a minus for descending: $sort=-value.");
        }

        var descending = direction?.ToLowerInvariant() switch
        {
            null or "desc" => true,
            "asc" => false,
            _ => throw new RecordValidationException(Order.Name, $"order must be asc or desc, not {Quote.Text(direction)}."),
        };
        var field = name is null ? Field.CreatedAt : schema.RequireField(name, OrderBy.Name);
        return new Ordering([SortKey.Of(FieldPath.Own(schema, field), descending, OrderBy.Name)], nulls);
    }

    /// <summary>The groups and measures of an aggregate.</summary>
    public static Aggregation Aggregation(this ApiCall call, ObjectSchema schema)
    {
        var (all, limits, zone) = (call.Engine.Schema, call.Engine.Limits, call.Zone());
        var keys = call.Parameters.Text(GroupBy)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var groups = GroupKey.ReadAll(all, schema, [.. keys.Select(key => (key, zone))], limits);
        return Engine.Aggregation.Read(all, schema, call.Parameters.Text, limits) with { GroupBy = groups };
    }

    /// <summary>A plus is part of a name such as <c>Etc/GMT+5</c>, escaped or not.</summary>
    private static TimeZoneInfo Zone(this ApiCall call) =>
        call.Parameters.KeepingPlusIn(name => name == TimeZone.Name).Text(TimeZone) is { } zoneName
            ? Days.ZoneNamed(zoneName, TimeZone.Name)
            : TimeZoneInfo.Utc;

    /// <summary>The values of <c>name[in][]</c> make one term together. Any other parameter is a term each time.</summary>
    private static IEnumerable<Filter> Terms(FilterReader reader, string name, IEnumerable<string> values)
    {
        var isList = name.EndsWith("][]", StringComparison.Ordinal);
        var (field, operatorName) = Split(isList ? name[..^2] : name);
        return isList
            ? [reader.Read(field, operatorName, [.. values])]
            : values.Select(value => reader.Read(field, operatorName, value));
    }

    private static (string Field, string Operator) Split(string name) =>
        name.EndsWith(']') && name.IndexOf('[') is > 0 and var bracket
            ? (name[..bracket], name[(bracket + 1)..^1])
            : (name, EqualOperator.Implied);
}
