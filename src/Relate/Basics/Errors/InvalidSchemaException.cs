namespace Relate;

/// <summary>The schema has faults, or does not fit the data that is stored.</summary>
public sealed class InvalidSchemaException : RelateException
{
    internal InvalidSchemaException(string heading, IReadOnlyList<ValidationIssue> faults)
        : base("INVALID_SCHEMA", heading + string.Concat(faults.Select(Line))) => Faults = faults;

    /// <summary>Every fault, with its path in relate.json.</summary>
    public IReadOnlyList<ValidationIssue> Faults { get; }

    private static string Line(ValidationIssue fault) =>
        $"{Environment.NewLine}  {(fault.Path.Length == 0 ? "" : fault.Path + ": ")}{fault.Message}";
}
