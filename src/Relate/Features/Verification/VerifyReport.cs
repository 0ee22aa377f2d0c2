using Relate.Engine;

namespace Relate.Verification;

/// <summary>What a verification looked at and found.</summary>
internal sealed class VerifyReport
{
    private const int MaxListed = 200;

    private readonly List<string> faults = [];

    public long Records { get; set; }

    public long IndexRows { get; set; }

    public long FaultCount { get; private set; }

    /// <summary>The first of the faults.</summary>
    public IReadOnlyList<string> Faults => faults;

    public List<string> Miscounted { get; } = [];

    /// <summary>What the counters that are too low must be raised to.</summary>
    public HighestNumbers LowCounters { get; } = new();

    public List<(string Object, StoredIndex Index)> BrokenIndexes { get; } = [];

    public void Add(string objectName, IEnumerable<string> found)
    {
        foreach (var fault in found)
        {
            if (++FaultCount <= MaxListed)
            {
                faults.Add($"{objectName}: {fault}");
            }
        }
    }
}
