namespace Relate.Transfer;

/// <summary>What stands between the whole part of a number and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>Which part comes first in a date such as 03/04/2024.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,

    /// <summary>Year, month, day, as in 24/01/31.</summary>
    Ymd,
}

/// <summary>How to import a file. What is left unset is worked out from the file, and refused if it cannot be.</summary>
public sealed record ImportOptions
{
    /// <summary>Checks the file and counts what it would create and update, but changes nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>The kind of file.</summary>
    public TransferFormat? Format { get; init; }

    /// <summary>The name of the encoding, such as <c>windows-1250</c>. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    /// <summary>What stands between the cells of a CSV file.</summary>
    public char? Separator { get; init; }

    /// <summary>Settles numbers such as 1,234.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Settles dates such as 03/04/2024.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The latest year that two digits can stand for: with 2049, 49 is 2049 and 50 is 1950.</summary>
    public int? TwoDigitYearMax { get; init; }

    /// <summary>
    /// What an unquoted cell holds where a value is missing, such as <c>NULL</c>. Empty if the file has no such mark, so that
    /// <c>NULL</c> is text.
    /// </summary>
    public string? NullText { get; init; }

    /// <summary>The sheet of a workbook, or the table of an rljson file.</summary>
    public string? Sheet { get; init; }

    /// <summary>The attribute for each column that goes by another name. An empty name leaves the column out.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>Is told how far the import has come, every few hundred rows.</summary>
    public IProgress<ImportProgress>? Progress { get; init; }
}
