using Relate.Model;

namespace Relate.Engine;

/// <summary>A record's place in an ordering: its comparable value in each column, and its id.</summary>
internal sealed record Position(Value[] Values, string Id);

/// <summary>Where the records that lack a value go in an order.</summary>
internal enum Nulls
{
    /// <summary>As in an index: first when ascending, and last when descending.</summary>
    Lowest,
    First,
    Last,
}

/// <summary>A total order of records: by some fields, then newest first, then by id, just as an index has them.</summary>
internal sealed class Ordering : IComparer<Position>
{
    /// <param name="columns">At least one. Any that follow the id can decide nothing, and are dropped.</param>
    public Ordering(params IReadOnlyList<IndexColumn> columns)
    {
        var leading = columns.TakeWhile(column => column.Field != Field.Id).DistinctBy(column => column.Field.Name).ToList();
        var byId = columns.Where(column => column.Field == Field.Id).Select(column => (bool?)column.Descending).FirstOrDefault();
        if (byId is null && !leading.Exists(column => column.Field == Field.CreatedAt))
        {
            leading.Add(new IndexColumn(Field.CreatedAt, Descending: true));
        }

        Columns = leading;
        IdDescends = byId ?? leading[^1].Descending;
    }

    /// <summary>The order that a request asks for, which may follow refs.</summary>
    public Ordering(IReadOnlyList<SortKey> keys, Nulls nulls)
        : this([.. keys.Select(key => new IndexColumn(key.Path.Field, key.Descending))])
    {
        Nulls = nulls;
        Paths = [.. keys.Select(key => key.Path).Where(path => !path.IsOwn && Columns.Any(column => column.Field == path.Field))];
    }

    public static Ordering NewestFirst { get; } = new(new IndexColumn(Field.CreatedAt, Descending: true));

    public static Ordering OldestFirst { get; } = new(new IndexColumn(Field.CreatedAt));

    /// <summary>The order of the records' own rows, which needs no index.</summary>
    public static Ordering ById { get; } = new(new IndexColumn(Field.Id));

    public IReadOnlyList<IndexColumn> Columns { get; }

    public bool IdDescends { get; }

    public Nulls Nulls { get; }

    /// <summary>The paths of the columns whose values are in other records.</summary>
    public IReadOnlyList<FieldPath> Paths { get; } = [];

    /// <summary>The fields that the order reads from the record itself.</summary>
    public IEnumerable<Field> Fields => Columns.Select(column => PathOf(column)?.Start ?? column.Field);

    /// <returns>Null for a field of the record itself.</returns>
    public FieldPath? PathOf(IndexColumn column) =>
        Paths.Count == 0 ? null : Paths.FirstOrDefault(path => path.Field == column.Field);

    /// <summary>Whether the column's missing values belong at the other end from where an index has them.</summary>
    public bool MovesMissing(IndexColumn column) =>
        Nulls == (column.Descending ? Nulls.First : Nulls.Last) && !column.Field.IsRequired;

    /// <summary>For an order that has no <see cref="Paths"/>. Any other needs <see cref="Query.PositionOfAsync"/>.</summary>
    public Position PositionOf(StoredRecord record) =>
        new([.. Columns.Select(column => record.Comparable(column.Field))], record.Id);

    public int Compare(Position? x, Position? y)
    {
        for (var index = 0; index < Columns.Count; index++)
        {
            if (Compare(Columns[index], x!.Values[index], y!.Values[index]) is not 0 and var order)
            {
                return order;
            }
        }

        return IdDescends ? string.CompareOrdinal(y!.Id, x!.Id) : string.CompareOrdinal(x!.Id, y!.Id);
    }

    /// <returns>Below zero if <paramref name="x"/> comes first in the column.</returns>
    public int Compare(IndexColumn column, Value x, Value y)
    {
        var order = column.Descending ? y.CompareTo(x) : x.CompareTo(y);
        return x.IsMissing != y.IsMissing && MovesMissing(column) ? -order : order;
    }

    public override string ToString() =>
        string.Join(", ", Columns.Append(new IndexColumn(Field.Id, IdDescends)))
        + (Nulls != Nulls.Lowest && Columns.Any(MovesMissing) ? $", nulls {Nulls}" : "");
}
