namespace Relate.Transfer;

/// <summary>Collects what is wrong with a file, so that one refusal can list all of it in the order of its rows.</summary>
internal sealed class ImportIssues
{
    /// <summary>A file with more faults than this has one that repeats, and a longer list would not help.</summary>
    public const int Most = 1000;

    private readonly List<(long Row, ValidationIssue Issue)> issues = [];
    private readonly HashSet<string> paths = [];

    public bool IsFull => issues.Count >= Most;

    /// <summary>Refuses a file for a reason that stops it from being read any further.</summary>
    public static RecordValidationException Refusal(string message) => new("file", message);

    public static RecordValidationException Refusal(long row, string message) => new([At(row, null, message)]);

    /// <summary>Keeps only the first issue of a cell: one that could not be read would also be reported as missing.</summary>
    public void Add(long row, string? column, string message)
    {
        if (At(row, column, message) is var issue && paths.Add(issue.Path))
        {
            issues.Add((row, issue));
        }
    }

    public void AddColumn(string column, string message) =>
        issues.Add((0, new($"column {Quote.Shorten(column)}", $"Column {Quote.Text(column)}: {message}")));

    public void ThrowIfAny()
    {
        List<ValidationIssue> listed = [.. issues.OrderBy(found => found.Row).Take(Most).Select(found => found.Issue)];
        if (IsFull)
        {
            listed.Add(new("file", $"Checking stopped after {Most} issues; there may be more."));
        }

        RecordValidationException.ThrowIfAny(listed);
    }

    private static ValidationIssue At(long row, string? column, string message) => column is null
        ? new($"row {row}", $"Row {row}: {message}")
        : new($"row {row}, column {Quote.Shorten(column)}", $"Row {row}, column {Quote.Text(column)}: {message}");
}
