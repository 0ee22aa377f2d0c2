namespace Relate.Migrations;

/// <summary>One change to the data, as a function from the records before it to those after it.</summary>
/// <param name="Description">What a plan shows for it.</param>
/// <param name="Objects">The objects that it names.</param>
/// <param name="Apply">Adds the step to a pipeline that has the earlier steps.</param>
internal sealed record MigrationStep(string Description, IReadOnlyList<string> Objects, Action<Pipeline> Apply)
{
    public StepReach Reach { get; init; }
}

/// <summary>What a step can affect. Each takes in the ones before it.</summary>
internal enum StepReach
{
    /// <summary>The values of records, and the saved filters on them.</summary>
    Values,

    /// <summary>Which records there are, and so the refs, relationships and list entries that name them.</summary>
    Records,

    /// <summary>Which objects there are, and so their lists and activities.</summary>
    Objects,
}

/// <summary>Steps that run once in each workspace.</summary>
/// <param name="Name">Identifies it, and gives its place in the order.</param>
/// <param name="Steps">In order.</param>
/// <param name="IsCode">True if it was written in C#.</param>
internal sealed record Migration(string Name, IReadOnlyList<MigrationStep> Steps, bool IsCode)
{
    public IReadOnlyList<string> Objects { get; } = [.. Steps.SelectMany(step => step.Objects).Distinct()];
}
