using Relate.Model;

namespace Relate.Engine;

/// <summary>A record's place in an ordering: its comparable value in each column, and its id.</summary>
internal sealed record Position(Value[] Values, string Id);

/// <summary>A total order of records: by some fields, then newest first, then by id, just as an index has them.</summary>
internal sealed class Ordering : IComparer<Position>
{
    /// <param name="columns">At least one. Any that follow the id can decide nothing, and are dropped.</param>
    public Ordering(params IReadOnlyList<IndexColumn> columns)
    {
        var leading = columns.TakeWhile(column => column.Field != Field.Id).DistinctBy(column => column.Field).ToList();
        var byId = columns.Where(column => column.Field == Field.Id).Select(column => (bool?)column.Descending).FirstOrDefault();
        if (byId is null && !leading.Exists(column => column.Field == Field.CreatedAt))
        {
            leading.Add(new IndexColumn(Field.CreatedAt, Descending: true));
        }

        Columns = leading;
        IdDescends = byId ?? leading[^1].Descending;
    }

    public static Ordering NewestFirst { get; } = new(new IndexColumn(Field.CreatedAt, Descending: true));

    public static Ordering OldestFirst { get; } = new(new IndexColumn(Field.CreatedAt));

    /// <summary>The order of the records' own rows, which needs no index.</summary>
    public static Ordering ById { get; } = new(new IndexColumn(Field.Id));

    public IReadOnlyList<IndexColumn> Columns { get; }

    public bool IdDescends { get; }

    /// <summary>The column for a field that a request names.</summary>
    public static IndexColumn ColumnOf(Field field, bool descending, string parameter) =>
        field.Type.IsComparable
            ? new IndexColumn(field, descending)
            : throw new RecordValidationException(parameter, $"{field} is {field.Type.Name}, which has no order.");

    public Position PositionOf(StoredRecord record) =>
        new([.. Columns.Select(column => record.Comparable(column.Field))], record.Id);

    public int Compare(Position? x, Position? y)
    {
        for (var index = 0; index < Columns.Count; index++)
        {
            if (x!.Values[index].CompareTo(y!.Values[index]) is not 0 and var order)
            {
                return Columns[index].Descending ? -order : order;
            }
        }

        return IdDescends ? string.CompareOrdinal(y!.Id, x!.Id) : string.CompareOrdinal(x!.Id, y!.Id);
    }

    public override string ToString() => string.Join(", ", Columns.Append(new IndexColumn(Field.Id, IdDescends)));
}
