namespace Relate.Transfer;

/// <summary>A format of files that hold records.</summary>
public enum TransferFormat
{
    /// <summary>A header row, then one record a row, with commas, semicolons, tabs or bars between the cells.</summary>
    Csv,

    /// <summary>One array of objects.</summary>
    Json,

    /// <summary>One object a line.</summary>
    Ndjson,

    /// <summary>Tables of objects, each with a hash of its content.</summary>
    Rljson,

    /// <summary>An Excel workbook, which can be imported but not exported.</summary>
    Xlsx,
}
