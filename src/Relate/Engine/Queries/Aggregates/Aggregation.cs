using Relate.Model;

namespace Relate.Engine;

/// <summary>What to work out over a query's records, besides their count.</summary>
internal sealed record Aggregation(FieldPath? GroupBy, FieldPath? Sum, FieldPath? Average, FieldPath? Min, FieldPath? Max)
{
    public IEnumerable<FieldPath> Paths => new[] { GroupBy, Sum, Average, Min, Max }.OfType<FieldPath>();

    /// <summary>
    /// Reads <c>$groupBy</c>, <c>$sum</c> and the rest. <paramref name="pathOf"/> gives each one's value, or null.
    /// </summary>
    public static Aggregation Read(RelateSchema schema, ObjectSchema target, Func<string, string?> pathOf)
    {
        return new(Path("$groupBy"), Path("$sum", isNumeric: true), Path("$avg", isNumeric: true), Path("$min"), Path("$max"));

        FieldPath? Path(string parameter, bool isNumeric = false)
        {
            var path = pathOf(parameter) is { } text ? FieldPath.Read(schema, target, text, parameter) : null;
            return path is null || (isNumeric ? path.Field.Type.Kind == ValueKind.Number : path.Field.Type.IsComparable)
                ? path
                : throw new RecordValidationException(
                    parameter, $"{parameter} cannot use {path.Field}, which is {path.Field.Type.Name}.");
        }
    }
}

/// <summary>
/// A field of <paramref name="Owner"/>: the record's own, or with <paramref name="Via"/>, that of the record which this ref
/// names, as in <c>company.name</c>.
/// </summary>
internal sealed record FieldPath(Field? Via, ObjectSchema Owner, Field Field)
{
    public static FieldPath Read(RelateSchema schema, ObjectSchema start, string path, string parameter)
    {
        var names = path.Split('.', 3);
        var first = start.RequireField(names[0], parameter);
        if (names.Length == 1)
        {
            return new FieldPath(null, start, first);
        }

        return names.Length == 2 && first.Ref is { } reference && schema.FindObject(reference.Target) is { } target
            ? new FieldPath(first, target, target.RequireField(names[1], parameter))
            : throw new RecordValidationException(
                parameter, $"{Quote.Text(path)} must be a field, or one ref, a dot and a field.");
    }
}
