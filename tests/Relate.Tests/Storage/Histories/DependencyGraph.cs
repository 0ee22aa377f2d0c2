namespace Relate.Tests.Storage.Histories;

/// <summary>Why one transaction must come before another in any serial order.</summary>
internal enum DependencyKind
{
    /// <summary>The later one appended to a list after the earlier one did.</summary>
    WriteWrite,

    /// <summary>The later one read what the earlier one appended.</summary>
    WriteRead,

    /// <summary>The earlier one read a list without what the later one appended.</summary>
    ReadWrite,

    /// <summary>The earlier one was acknowledged before the later one began.</summary>
    RealTime,
}

internal sealed record Dependency(string Earlier, string Later, DependencyKind Kind, string? List = null)
{
    public override string ToString() => Kind switch
    {
        DependencyKind.WriteWrite => $"{Earlier} appended to {List} before {Later} did",
        DependencyKind.WriteRead => $"{Earlier} appended to {List} and {Later} saw it",
        DependencyKind.ReadWrite => $"{Earlier} read {List} without the append of {Later}",
        _ => $"{Earlier} was acknowledged before {Later} began",
    };
}

/// <summary>Transactions can be put in a serial order exactly when their dependencies have no cycle.</summary>
internal sealed class DependencyGraph(IReadOnlyList<Dependency> dependencies)
{
    private readonly ILookup<string, Dependency> outgoing = dependencies.ToLookup(dependency => dependency.Earlier);

    /// <returns>The cycle of fewest steps, which is the easiest to read, or null if there is no cycle.</returns>
    public List<Dependency>? ShortestCycle() =>
        Unorderable().Select(ShortestCycleThrough).OfType<List<Dependency>>().MinBy(cycle => cycle.Count);

    /// <summary>Takes away each transaction that nothing must precede. Those left are on a cycle, or after one.</summary>
    private List<string> Unorderable()
    {
        var waiting = dependencies.CountBy(dependency => dependency.Later).ToDictionary();
        var free = new Queue<string>(outgoing.Select(group => group.Key).Where(name => !waiting.ContainsKey(name)));
        while (free.TryDequeue(out var name))
        {
            foreach (var dependency in outgoing[name])
            {
                if (--waiting[dependency.Later] == 0)
                {
                    free.Enqueue(dependency.Later);
                }
            }
        }

        return [.. waiting.Where(pair => pair.Value > 0).Select(pair => pair.Key).Order(StringComparer.Ordinal)];
    }

    /// <summary>Searches breadth first for a way back to <paramref name="start"/>.</summary>
    private List<Dependency>? ShortestCycleThrough(string start)
    {
        var reachedBy = new Dictionary<string, Dependency>();
        var frontier = new Queue<string>([start]);
        while (!reachedBy.ContainsKey(start) && frontier.TryDequeue(out var name))
        {
            foreach (var dependency in outgoing[name])
            {
                if (reachedBy.TryAdd(dependency.Later, dependency))
                {
                    frontier.Enqueue(dependency.Later);
                }
            }
        }

        if (!reachedBy.TryGetValue(start, out var last))
        {
            return null;
        }

        List<Dependency> cycle = [last];
        while (cycle[0].Earlier != start)
        {
            cycle.Insert(0, reachedBy[cycle[0].Earlier]);
        }

        return cycle;
    }
}
