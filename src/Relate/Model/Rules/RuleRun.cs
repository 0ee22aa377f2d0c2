namespace Relate.Model;

/// <summary>A record under validation, as all its attributes' rules share it.</summary>
/// <param name="Host">The transaction that would store it.</param>
/// <param name="Draft">The stored values with the caller's laid over them.</param>
/// <param name="Issues">What is wrong so far.</param>
/// <param name="Depth">How many <c>validate</c> rules led to this record.</param>
internal sealed record RecordCheck(IRuleHost Host, RecordDraft Draft, List<ValidationIssue> Issues, int Depth = 0)
{
    public bool HasIssue(Field field) => Issues.Exists(issue => issue.Path == field.Name);

    /// <summary>A built-in field that a new record does not have yet is given as it will be stored.</summary>
    public Value ValueOf(Field field) =>
        field == Field.Id ? Draft.Id
        : field == Field.Object ? Draft.Schema.Name
        : field == Field.UpdatedAt || (field == Field.CreatedAt && Draft.Before is null) ? Host.Now
        : Draft[field];

    public bool IsChanged(Field field) => Draft.Before is null || ValueOf(field) != Draft.Before[field];
}

/// <summary>One attribute on its way through a chain of rules.</summary>
internal sealed class RuleRun(RecordCheck record, Field subject)
{
    public RecordCheck Record => record;

    public Field Field => subject;

    /// <summary>What the transforms so far have made of the value.</summary>
    public Value Value { get; set; } = record.ValueOf(subject).Unwrapped();

    /// <summary>True once a rule has found text to be a number, whose size is then that number and not its length.</summary>
    public bool IsNumeric { get; set; }

    public Value Other(Field other) => record.ValueOf(other).Unwrapped();
}
