namespace Relate.Transfer;

/// <summary>What an import did, or in a dry run would do.</summary>
/// <param name="Created">The rows that made a new record.</param>
/// <param name="Updated">The rows that matched a record, whether or not they changed it.</param>
/// <param name="IgnoredColumns">The columns that match no attribute and were left out.</param>
public sealed record ImportResult(long Created, long Updated, IReadOnlyList<string> IgnoredColumns);

/// <summary>The two passes over the rows of a file.</summary>
public enum ImportStage
{
    /// <summary>Nothing has been written yet.</summary>
    Checking,

    /// <summary>Every row passed its checks.</summary>
    Writing,
}

/// <summary>How far an import has come.</summary>
/// <param name="Stage">The pass that is under way.</param>
/// <param name="Rows">The rows that this pass has finished.</param>
/// <param name="TotalRows">The rows in the file, empty ones aside.</param>
public readonly record struct ImportProgress(ImportStage Stage, long Rows, long TotalRows);
