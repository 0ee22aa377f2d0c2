namespace Relate.Schema;

/// <summary>A declared type of relationship, and the objects at its two ends.</summary>
internal sealed record RelationshipSchema(string Name, string From, string To);
