namespace Relate.Model;

/// <summary>A declared type of relationship, and the objects at its two ends.</summary>
internal sealed record RelationshipSchema(string Name, string From, string To)
{
    /// <summary>
    /// The name of the relation back from <c>To</c> to <c>From</c>, such as <c>employees</c> for <c>works_at</c>.
    /// </summary>
    public string? Inverse { get; init; }
}
