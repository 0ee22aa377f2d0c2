namespace Relate.Transfer;

/// <summary>The names that a format goes by in options, file names and HTTP.</summary>
internal sealed record FileFormat(TransferFormat Format, string Name, string MediaType, params string[] OtherNames)
{
    private const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static IReadOnlyList<FileFormat> All { get; } =
    [
        new(TransferFormat.Csv, "csv", "text/csv", "tsv", "text/tab-separated-values"),
        new(TransferFormat.Json, "json", "application/json"),
        new(TransferFormat.Ndjson, "ndjson", "application/x-ndjson", "jsonl", "application/ndjson", "application/jsonl"),
        new(TransferFormat.Rljson, "rljson", "application/json"),
        new(TransferFormat.Xlsx, "xlsx", WorkbookType),
    ];

    public static IEnumerable<FileFormat> Exported => All.Where(known => known.Format != TransferFormat.Xlsx);

    /// <summary>Finds a format by its name, a file's extension or a media type.</summary>
    public static FileFormat? Find(string? name) => All.FirstOrDefault(
        known => known.OtherNames.Append(known.Name).Append(known.MediaType)
            .Contains(name?.TrimStart('.'), StringComparer.OrdinalIgnoreCase));

    /// <summary>Finds the format that an option names, or blames <paramref name="parameter"/>.</summary>
    public static FileFormat ForExport(string name, string parameter) =>
        Exported.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new RecordValidationException(
            parameter,
            $"Records cannot be exported as {Quote.Text(name)}. Use one of: {Quote.List(Exported.Select(known => known.Name))}.");
}
