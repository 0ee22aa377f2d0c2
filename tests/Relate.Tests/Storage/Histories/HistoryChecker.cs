namespace Relate.Tests.Storage.Histories;

/// <summary>Something that no serial run of the transactions could have shown.</summary>
internal sealed record Anomaly(string Kind, string Evidence)
{
    public override string ToString() => $"{Kind}: {Evidence}";
}

/// <summary>
/// Decides from what clients saw whether their transactions ran as if one after another, in an order that respects real
/// time. The method is that of Elle, the checker of Jepsen. Every write appends a new number to a list, so a read of
/// [4 9 7] shows who wrote that list and in what order. That gives the dependencies between the transactions, and a cycle
/// among them is an anomaly. G0, G1c, G-single and G2 are the usual names for the kinds of cycle.
/// </summary>
internal sealed class HistoryChecker
{
    private readonly Dictionary<(string List, int Number), RecordedTransaction> writers;
    private readonly List<RecordedTransaction> committed;

    /// <summary>The longest read of each list, which gives the order of its appends.</summary>
    private readonly Dictionary<string, int[]> orders;

    private HistoryChecker(IReadOnlyList<RecordedTransaction> history)
    {
        writers = history.SelectMany(writer => writer.Appends, (writer, append) => ((append.List, append.Number), writer))
            .ToDictionary();

        // A transaction of unknown outcome was committed if anyone saw one of its numbers.
        var seen = history.Where(reader => reader.Outcome == Outcome.Committed).SelectMany(reader => reader.Reads)
            .SelectMany(read => read.Numbers, (read, number) => new Append(read.List, number)).ToHashSet();
        committed = [.. history.Where(transaction => transaction.Outcome == Outcome.Committed
            || (transaction.Outcome == Outcome.Unknown && transaction.Appends.Any(seen.Contains)))];
        orders = committed.SelectMany(reader => reader.Reads).GroupBy(read => read.List)
            .ToDictionary(reads => reads.Key, reads => reads.MaxBy(read => read.Numbers.Length)!.Numbers);
    }

    /// <returns>One example of each kind of anomaly in the history.</returns>
    public static List<Anomaly> Check(IReadOnlyList<RecordedTransaction> history)
    {
        var checker = new HistoryChecker(history);
        return [.. checker.committed.SelectMany(checker.BadReadsOf).Concat(checker.Cycles()).DistinctBy(anomaly => anomaly.Kind)];
    }

    private static string KindOf(List<Dependency> cycle)
    {
        var kind = cycle.Count(dependency => dependency.Kind == DependencyKind.ReadWrite) switch
        {
            0 => cycle.Exists(dependency => dependency.Kind == DependencyKind.WriteRead) ? "G1c" : "G0",
            1 => "G-single",
            _ => "G2",
        };
        return cycle.Exists(dependency => dependency.Kind == DependencyKind.RealTime) ? $"{kind} in real time" : kind;
    }

    private IEnumerable<Anomaly> BadReadsOf(RecordedTransaction reader)
    {
        foreach (var (index, step) in reader.Steps.Index())
        {
            if (step is Read read && FaultOf(read, reader, reader.Steps.Take(index)) is { } kind)
            {
                yield return new(kind, $"{reader.Name} {read}; the longest read is [{string.Join(' ', orders[read.List])}]");
            }
        }
    }

    private string? FaultOf(Read read, RecordedTransaction reader, IEnumerable<ListStep> earlierSteps)
    {
        var authors = read.Numbers.Select(number => WriterOf(read.List, number)).ToList();
        int[] own = [.. earlierSteps.OfType<Append>().Where(append => append.List == read.List).Select(append => append.Number)];
        return read switch
        {
            _ when authors.Contains(null) => "number from nowhere",
            _ when authors.Exists(author => author!.Outcome == Outcome.Aborted) => "aborted read",
            _ when read.Numbers.Distinct().Count() < read.Numbers.Length => "written twice",
            _ when !read.Numbers.EndsWith(own) || authors.Count(author => author == reader) != own.Length => "own writes misread",
            _ when !IsInOrder(read) => "incompatible orders",
            _ => null,
        };
    }

    /// <summary>Lets in one more kind of dependency at a time, so that a cycle of the graver kinds is not hidden.</summary>
    private IEnumerable<Anomaly> Cycles()
    {
        var dependencies = committed.SelectMany(DependenciesOfReads).Concat(DependenciesOfAppends()).Concat(RealTimeOrder())
            .Where(dependency => dependency.Earlier != dependency.Later)
            .OrderBy(dependency => dependency.Kind)
            .ToList();
        return Enum.GetValues<DependencyKind>()
            .Select(last => new DependencyGraph(dependencies.FindAll(dependency => dependency.Kind <= last)).ShortestCycle())
            .OfType<List<Dependency>>()
            .Select(cycle => new Anomaly(KindOf(cycle), string.Join("; ", cycle)));
    }

    private IEnumerable<Dependency> DependenciesOfReads(RecordedTransaction reader)
    {
        foreach (var read in reader.Reads.Where(IsInOrder))
        {
            if (read.Numbers is [.., var last] && WriterOf(read.List, last) is { } writer)
            {
                yield return new(writer.Name, reader.Name, DependencyKind.WriteRead, read.List);
            }

            foreach (var next in WritersAfter(read.List, read.Numbers.Length))
            {
                yield return new(reader.Name, next.Name, DependencyKind.ReadWrite, read.List);
            }
        }
    }

    private IEnumerable<Dependency> DependenciesOfAppends() =>
        from order in orders
        from entry in order.Value.Index()
        let writer = WriterOf(order.Key, entry.Item)
        where writer is not null
        from next in WritersAfter(order.Key, entry.Index + 1)
        select new Dependency(writer.Name, next.Name, DependencyKind.WriteWrite, order.Key);

    /// <remarks>A transaction of unknown outcome may land after its client gave up, so its end orders nothing.</remarks>
    private IEnumerable<Dependency> RealTimeOrder() =>
        from earlier in committed
        where earlier.Outcome == Outcome.Committed
        from later in committed
        where earlier.Ended < later.Began
        select new Dependency(earlier.Name, later.Name, DependencyKind.RealTime);

    /// <summary>
    /// Who appended next once a list had <paramref name="length"/> numbers. After the longest read, that is everyone whose
    /// committed append it lacks. This is how a lost write ends up on a cycle.
    /// </summary>
    private IEnumerable<RecordedTransaction> WritersAfter(string list, int length)
    {
        var order = orders[list];
        return length < order.Length
            ? WriterOf(list, order[length]) is { } next ? [next] : []
            : committed.Where(writer => writer.Appends.Any(append => append.List == list && !order.Contains(append.Number)));
    }

    private bool IsInOrder(Read read) => orders[read.List].StartsWith(read.Numbers);

    private RecordedTransaction? WriterOf(string list, int number) => writers.GetValueOrDefault((list, number));
}
