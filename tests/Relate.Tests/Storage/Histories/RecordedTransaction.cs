namespace Relate.Tests.Storage.Histories;

/// <summary>What the client was told about a transaction.</summary>
internal enum Outcome
{
    Committed,

    /// <summary>The transaction threw, or the engine discarded this run of its function and ran the function again.</summary>
    Aborted,

    /// <summary>The store failed, so the transaction may or may not have been committed.</summary>
    Unknown,
}

/// <summary>One thing that a transaction did to a list of numbers.</summary>
internal abstract record ListStep(string List);

/// <summary>Adds a number to the end of a list. No number is appended twice, so a number identifies its writer.</summary>
internal sealed record Append(string List, int Number) : ListStep(List)
{
    public override string ToString() => $"append {Number} to {List}";
}

/// <summary>Reads a whole list. A list that does not exist yet reads as empty.</summary>
internal sealed record Read(string List, int[] Numbers) : ListStep(List)
{
    public override string ToString() => $"read {List} as [{string.Join(' ', Numbers)}]";
}

/// <summary>One run of a transaction's function, as its client saw it.</summary>
/// <param name="Name">What a report calls it.</param>
/// <param name="Outcome">What the client was told.</param>
/// <param name="Began">When the client made the call, by a counter that all clients share.</param>
/// <param name="Ended">When the client had its answer, by the same counter.</param>
/// <param name="Steps">The reads and appends, in order.</param>
internal sealed record RecordedTransaction(string Name, Outcome Outcome, long Began, long Ended, IReadOnlyList<ListStep> Steps)
{
    public IEnumerable<Read> Reads => Steps.OfType<Read>();

    public IEnumerable<Append> Appends => Steps.OfType<Append>();
}
