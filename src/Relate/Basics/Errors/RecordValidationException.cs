namespace Relate;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="Path">The attribute, parameter or place in a document.</param>
/// <param name="Message">The cause, and what to do about it.</param>
public sealed record ValidationIssue(string Path, string Message);

/// <summary>A record, filter or other input is not valid.</summary>
public sealed class RecordValidationException : RelateException
{
    private const string ErrorCode = "VALIDATION_ERROR";
    private const int IssuesInMessage = 5;

    /// <summary>Refuses an input for one reason.</summary>
    /// <param name="field">The attribute or parameter at fault, if it is a single one.</param>
    /// <param name="message">The cause, and what to do about it.</param>
    public RecordValidationException(string? field, string message)
        : base(ErrorCode, message, field) => Issues = field is null ? [] : [new ValidationIssue(field, message)];

    internal RecordValidationException(IReadOnlyList<ValidationIssue> issues, Exception? cause = null)
        : base(ErrorCode, Summarize(issues), issues[0].Path, cause) => Issues = issues;

    /// <summary>Every field that is at fault. <see cref="RelateException.Field"/> is the first.</summary>
    public IReadOnlyList<ValidationIssue> Issues { get; }

    internal static void ThrowIfAny(IReadOnlyList<ValidationIssue>? issues)
    {
        if (issues is { Count: > 0 })
        {
            throw new RecordValidationException(issues);
        }
    }

    private static string Summarize(IReadOnlyList<ValidationIssue> issues) =>
        string.Join(' ', issues.Take(IssuesInMessage).Select(issue => issue.Message))
        + (issues.Count > IssuesInMessage ? $" There are {issues.Count - IssuesInMessage} more issues." : "");
}
