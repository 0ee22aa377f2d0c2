using Relate.Model;

namespace Relate.Engine;

/// <summary>What to work out over a query's records, besides their count.</summary>
internal sealed record Aggregation(FieldPath? Sum, FieldPath? Average, FieldPath? Min, FieldPath? Max)
{
    /// <summary>Empty if only the totals of all the records are wanted.</summary>
    public IReadOnlyList<GroupKey> GroupBy { get; init; } = [];

    public IEnumerable<FieldPath> Measures => new[] { Sum, Average, Min, Max }.OfType<FieldPath>();

    public IEnumerable<FieldPath> Paths => GroupBy.Select(key => key.Path).Concat(Measures);

    /// <summary>Reads <c>$sum</c> and the other measures. <paramref name="pathOf"/> gives each one's value, or null.</summary>
    public static Aggregation Read(RelateSchema schema, ObjectSchema target, Func<string, string?> pathOf, RelateLimits limits)
    {
        return new(Path("$sum", isNumeric: true), Path("$avg", isNumeric: true), Path("$min"), Path("$max"));

        FieldPath? Path(string parameter, bool isNumeric = false)
        {
            var path = pathOf(parameter) is { } text ? FieldPath.Read(schema, target, text, parameter, limits) : null;
            return path is null || (isNumeric ? path.Field.Type.Kind == ValueKind.Number : path.Field.Type.IsComparable)
                ? path
                : throw new RecordValidationException(
                    parameter, $"{parameter} cannot use {path.Field}, which is {path.Field.Type.Name}.");
        }
    }
}
