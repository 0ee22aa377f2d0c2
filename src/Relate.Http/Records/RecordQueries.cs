using System.Text;
using Relate.Json;
using Relate.Queries;
using Relate.Schema;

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
        new(WordSearch.Parameter, Shape.Text, "Words that must each be in one of the record's texts, in any letter case.");

    /// <summary>What says which records, besides the filters on fields.</summary>
    public static IReadOnlyList<Parameter> FilterParameters { get; } = [Where, Search];

    public static IReadOnlyList<Parameter> PageParameters { get; } =
        [.. FilterParameters, OrderBy, Order, .. Collections.Parameters];

    /// <summary>The filters, for what needs no order or paging.</summary>
    public static Query Filtered(this ApiCall call, ObjectSchema schema)
    {
        var limits = call.Engine.Limits;
        var reader = new FilterReader(schema, limits);
        var terms = call.Parameters.Undeclared.Select(pair => Term(reader, pair.Name, pair.Value)).ToList();
        foreach (var (_, text) in call.Parameters.All.Where(pair => pair.Name == Where.Name))
        {
            terms.Add(reader.Read(JsonInput.Parse(Encoding.UTF8.GetBytes(text), Where.Name, Where.Name, limits), Where.Name));
        }

        return new Query(schema, Filter.And(terms)) { Search = WordSearch.WordsOf(call.Parameters.Text(Search), limits) };
    }

    /// <summary>The filters, order and page.</summary>
    public static Query Paged(this ApiCall call, ObjectSchema schema) =>
        call.Filtered(schema).Paged(call.Paging()) with { Order = call.Ordering(schema) ?? Queries.Ordering.NewestFirst };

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
            : new Ordering(Queries.Ordering.ColumnOf(field, descending, OrderBy.Name));
    }

    private static Filter Term(FilterReader reader, string name, string value) =>
        name.EndsWith(']') && name.IndexOf('[') is > 0 and var bracket
            ? reader.Read(name[..bracket], name[(bracket + 1)..^1], value)
            : reader.Read(name, EqualOperator.Implied, value);
}
