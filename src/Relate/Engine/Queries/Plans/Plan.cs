using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>A way to find a query's records.</summary>
/// <param name="Sources">Together they hold every match.</param>
/// <param name="Residual">What is left to test of each record that they yield.</param>
/// <param name="Narrowness">Higher for a plan that is likely to read fewer rows; 0 for one that may read all.</param>
internal sealed record Plan(IReadOnlyList<Source> Sources, Filter Residual, int Narrowness)
{
    /// <summary>Each source is one record at most.</summary>
    public const int ByKey = 100;

    public static Plan Nothing { get; } = new([], Filter.All, ByKey);

    /// <summary>True if two sources can yield the same record.</summary>
    public bool MayRepeat { get; init; }

    public bool IsOrdered => Sources.All(source => source.IsOrdered);
}

/// <summary>Rows that each hold a record or point to one.</summary>
/// <param name="Range">The rows.</param>
/// <param name="Index">The index that they belong to, or null for the records' own rows.</param>
/// <param name="IsOrdered">True if they come in the query's order, apart from long texts that start alike.</param>
internal sealed record Source(KeyRange Range, StoredIndex? Index, bool IsOrdered)
{
    /// <summary>True if the range is the one row at its start.</summary>
    public bool IsSingle { get; private init; }

    /// <summary>The values that all the rows have in the index's first columns.</summary>
    public Value[] Pinned { get; init; } = [];

    /// <summary>In a query on a family, the object that the rows belong to.</summary>
    public string? Member { get; init; }

    public static Source Single(string key, StoredIndex? index) => new(new KeyRange(key, key), index, true) { IsSingle = true };
}
