using System.Text;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>Reads a query on records from the query string.</summary>
internal static class RecordQueries
{
    public static readonly Parameter Where = new("$where", Shape.Text, "A filter as JSON, which can use $and, $or and $not.");

    public static readonly Parameter OrderBy = new("orderBy", Shape.Text, "The field to sort by; createdAt if it is left out.");

    public static readonly Parameter Order = new("order", Shape.OneOf("asc", "desc"), "The direction; desc if it is left out.");

    public static readonly Parameter Explain =
        new("$explain", Shape.Boolean, "Returns the plan, and the index that would help, in place of the answer.");

    public static readonly Parameter Search =
        new(WordSearch.Parameter, Shape.Text, "Words that must each be in one of the record's texts, in any case or accents.");

    public static readonly Parameter TimeZone =
        new("$timeZone", Shape.Text, "Where the days of the operator on begin and end: an IANA name, or UTC if it is left out.");

    /// <summary>The parameters that choose records, besides the filters on fields.</summary>
    public static IReadOnlyList<Parameter> FilterParameters { get; } = [Where, Search, TimeZone];

    public static IReadOnlyList<Parameter> PageParameters { get; } =
        [.. FilterParameters, OrderBy, Order, .. Collections.Parameters];

    /// <summary>The filters, for what needs no order or paging.</summary>
    public static Query Filtered(this ApiCall call, ObjectSchema schema)
    {
        var limits = call.Engine.Limits;
        var parameters = call.Parameters.KeepingPlusIn(
            name => name == TimeZone.Name || schema.FindField(Split(name).Field)?.Type is EmailType);
        var zone = parameters.Text(TimeZone) is { } zoneName ? Days.ZoneNamed(zoneName, TimeZone.Name) : TimeZoneInfo.Utc;
        var reader = new FilterReader(schema, limits) { TimeZone = zone };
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
        var (name, direction) = (call.Parameters.Text(OrderBy), call.Parameters.Text(Order));
        var descending = direction?.ToLowerInvariant() switch
        {
            null or "desc" => true,
            "asc" => false,
            _ => throw new RecordValidationException(Order.Name, $"order must be asc or desc, not {Quote.Text(direction)}."),
        };
        var field = name is null ? Field.CreatedAt : schema.RequireField(name, OrderBy.Name);
        return name is null && direction is null
            ? null
            : new Ordering(Engine.Ordering.ColumnOf(field, descending, OrderBy.Name));
    }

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
