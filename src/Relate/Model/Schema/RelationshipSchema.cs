namespace Relate.Model;

/// <summary>A declared type of relationship, and the objects at its two ends.</summary>
internal sealed record RelationshipSchema(string Name, string From, string To)
{
    /// <summary>What the records at its end call those at its start, if not by the type's own name.</summary>
    public string? Inverse { get; init; }
}
