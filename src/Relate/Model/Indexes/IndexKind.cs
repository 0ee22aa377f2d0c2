namespace Relate.Model;

/// <summary>
/// Says which entries a record has in an index. Each entry becomes one row. Writes, index builds, migrations and
/// <c>verify</c> all work out a record's rows from this, so they cannot disagree.
/// </summary>
internal abstract class IndexKind
{
    public static IReadOnlyDictionary<string, IndexKind> ByName { get; } =
        Registry.All<IndexKind>().ToDictionary(kind => kind.Name);

    /// <summary>How the catalog spells it. A version that does not know the name refuses to open the workspace.</summary>
    public abstract string Name { get; }

    /// <summary>True if no two records may have the same entry.</summary>
    public virtual bool IsUnique => false;

    /// <summary>The record's entries, each with one value for each column. A record may have none, or several.</summary>
    /// <param name="values">What the record has in the index's columns.</param>
    public abstract Value[][] EntriesOf(Value[] values);

    /// <summary>Whether a record with no value in this column is in the index, so that a query may look for it there.</summary>
    public abstract bool HoldsMissing(int column);

    /// <summary>Names an index in messages and query plans.</summary>
    public abstract string Describe(IReadOnlyList<IndexColumn> columns);
}
