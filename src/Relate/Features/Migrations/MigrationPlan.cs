namespace Relate;

/// <summary>A data migration that has not run yet.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Steps">A few words on each of its steps.</param>
public sealed record PendingMigration(string Name, IReadOnlyList<string> Steps);

/// <summary>How many of an object's records the migrations change. A renamed object's count as deleted and created.</summary>
/// <param name="Created">Those that the object gains.</param>
/// <param name="Updated">Those whose values change.</param>
/// <param name="Deleted">Those that it loses, cascades included.</param>
public sealed record ChangeCount(long Created = 0, long Updated = 0, long Deleted = 0)
{
    /// <summary>The three numbers, in words.</summary>
    public override string ToString() => $"{Created} created, {Updated} updated, {Deleted} deleted";
}

/// <summary>What migrating a workspace would do. Its text is what <c>relate migrate --dry-run</c> prints.</summary>
/// <param name="Migrations">Those that are pending, in order.</param>
/// <param name="Changes">By object. The engine's own, such as <c>_relationship</c>, are among them.</param>
/// <param name="ChangesSchema">Whether the workspace would move to the application's schema.</param>
/// <param name="Indexes">Those that would be built.</param>
/// <param name="IsUnfinished">Whether a run has begun and not ended.</param>
public sealed record MigrationPlan(
    IReadOnlyList<PendingMigration> Migrations,
    IReadOnlyDictionary<string, ChangeCount> Changes,
    bool ChangesSchema,
    IReadOnlyList<string> Indexes,
    bool IsUnfinished)
{
    /// <summary>True if there is nothing to do.</summary>
    public bool IsEmpty => Migrations.Count == 0 && !ChangesSchema && Indexes.Count == 0 && !IsUnfinished;

    /// <summary>The plan for people, a line for each part.</summary>
    public override string ToString() => IsEmpty ? "There is nothing to do." : string.Join(Environment.NewLine, Lines());

    private IEnumerable<string> Lines() =>
    [
        .. IsUnfinished ? ["Finish the run that has begun."] : Enumerable.Empty<string>(),
        .. Migrations.SelectMany(migration => migration.Steps.Select(step => $"  {step}").Prepend($"Run {migration.Name}:")),
        .. Changes.Select(change => $"Change {change.Key}: {change.Value}."),
        .. ChangesSchema ? ["Adopt the schema."] : Enumerable.Empty<string>(),
        .. Indexes.Select(index => $"Build the index {index}."),
    ];
}
