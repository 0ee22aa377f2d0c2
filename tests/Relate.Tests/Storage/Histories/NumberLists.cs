namespace Relate.Tests.Storage.Histories;

/// <summary>
/// Lists of numbers, stored as records through the public SDK, with a note of every read and append. Lists stand on shelves:
/// "3b" is list b of shelf 3. A list has no record until its first append, so reading a shelf also depends on records that
/// do not exist yet.
/// </summary>
internal sealed class NumberLists(RelateContext context, Func<int> newNumber)
{
    public const string Schema = """
        {"objects": {
          "numberList": {"attributes": {"shelf": "number", "numbers": "json", "ballast": "text"}, "indexes": [["shelf"]]},
          "tally": {"attributes": {"hits": "number"}},
          "ticket": {"attributes": {"number": {"type": "number", "sequence": true}}},
          "padding": {"attributes": {"text": "text"}}}}
        """;

    public const string Letters = "abcd";

    public const string TallyId = "all";

    public List<ListStep> Steps { get; } = [];

    private RecordSet<NumberList> Lists => context.Set<NumberList>();

    public async Task ReadAsync(int shelf, char letter) =>
        Steps.Add(new Read($"{shelf}{letter}", (await Lists.FindAsync($"{shelf}{letter}"))?.Numbers ?? []));

    /// <summary>Reads one range of an index.</summary>
    public async Task ReadShelfAsync(int shelf) =>
        NoteShelves([shelf], await Lists.Where(list => list.Shelf == shelf).ToListAsync());

    public async Task ReadAllAsync(int shelves) => NoteShelves(Enumerable.Range(0, shelves), await Lists.ToListAsync());

    public async Task AppendAsync(int shelf, char letter)
    {
        var (id, number) = ($"{shelf}{letter}", newNumber());
        Steps.Add(new Append(id, number));
        if (await Lists.FindAsync(id) is { } list)
        {
            await Lists.UpdateAsync(list with { Numbers = [.. list.Numbers!, number] });
            return;
        }

        // An index row has no copy of a record this large. So reading a shelf takes several calls, with commits between them.
        var ballast = letter == 'a' ? new string('x', 2100) : null;
        await Lists.CreateAsync(new() { Id = id, Shelf = shelf, Numbers = [number], Ballast = ballast });
    }

    /// <summary>Takes the next number of a sequence, which makes the transaction run in a chain with others.</summary>
    public Task TakeTicketAsync() => context.Set("ticket").CreateAsync(new());

    /// <summary>Adds to one record. Those that do so chain apart from those that take a ticket first.</summary>
    public Task TallyAsync() => context.Set("tally").IncrementAsync(TallyId, tally => tally.Get<int>("hits"), by: 1);

    /// <summary>Makes the commit too large for one batch. The padding's keys sort between a list and its index rows.</summary>
    public async Task PadAsync()
    {
        for (var count = 0; count < 100; count++)
        {
            await context.Set("padding").CreateAsync(new());
        }
    }

    private void NoteShelves(IEnumerable<int> shelves, IReadOnlyList<NumberList> found) => Steps.AddRange(
        from shelf in shelves
        from letter in Letters
        let id = $"{shelf}{letter}"
        select new Read(id, found.SingleOrDefault(list => list.Id == id)?.Numbers ?? []));

    private sealed record NumberList : RelateRecord
    {
        public int? Shelf { get; init; }

        public int[]? Numbers { get; init; }

        public string? Ballast { get; init; }
    }
}
