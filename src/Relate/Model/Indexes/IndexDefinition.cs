namespace Relate.Model;

internal readonly record struct IndexColumn(Field Field, bool Descending = false)
{
    /// <summary>Whether the column orders this field, which may come from another version of the schema.</summary>
    public bool Is(Field field) => field.Name == Field.Name && field.Type.Comparison == Field.Type.Comparison;

    /// <summary>As relate.json spells it.</summary>
    public override string ToString() => Descending ? $"-{Field.Name}" : Field.Name;
}

/// <summary>What an index holds. Two definitions are equal if they give the same rows and promise the same of them.</summary>
internal sealed class IndexDefinition(IndexKind kind, IReadOnlyList<IndexColumn> columns, string? enforces = null)
    : IEquatable<IndexDefinition>
{
    /// <summary>More would leave too little of a key for each.</summary>
    public const int MaxColumns = 4;

    public static IndexDefinition NewestFirst { get; } = Sorted(new IndexColumn(Field.CreatedAt, Descending: true));

    public static IndexDefinition OldestFirst { get; } = Sorted(new IndexColumn(Field.CreatedAt));

    /// <summary>Both directions, since Table Storage can only read a range upward.</summary>
    public static IReadOnlyList<IndexDefinition> CreationOrder { get; } = [NewestFirst, OldestFirst];

    public IndexKind Kind => kind;

    public IReadOnlyList<IndexColumn> Columns => columns;

    /// <summary>
    /// The position of the column with <c>many</c>, or -1. A record has an entry for each value that it holds there.
    /// </summary>
    public int ManyColumn { get; } = columns.ToList().FindIndex(column => column.Field.IsMany);

    /// <summary>For an enforced ref, its target. Building the index is what checks the stored values.</summary>
    public string? Enforces => enforces;

    /// <summary>All that decides the rows, as text.</summary>
    public string Signature { get; } =
        $"{kind.Name} {enforces} {string.Join(' ', columns.Select(column => $"{column}:{column.Field.Type.Comparison}"))}";

    public static IndexDefinition Sorted(params IndexColumn[] columns) => new(SortedIndex.Instance, columns);

    public static IndexDefinition Sparse(params IndexColumn[] columns) => new(SparseIndex.Instance, columns);

    public static IndexDefinition Unique(params Field[] fields) =>
        new(UniqueIndex.Instance, [.. fields.Select(field => new IndexColumn(field))]);

    public static IndexDefinition ForRef(Field field) => new(
        SparseIndex.Instance,
        [new IndexColumn(field)],
        field.Reference!.IsEnforced ? field.Item.Ref?.Target ?? PolymorphicRefType.AnyTarget : null);

    /// <summary>Finds the records that name a blob. They decide who may read it, and whether it is kept.</summary>
    public static IndexDefinition ForBlob(Field field) => Sparse(new IndexColumn(field));

    public static IndexDefinition ForUser(Field field) => Sparse(new IndexColumn(field));

    public bool Equals(IndexDefinition? other) => Signature == other?.Signature;

    public override bool Equals(object? obj) => Equals(obj as IndexDefinition);

    public override int GetHashCode() => Signature.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Kind.Describe(Columns);
}
