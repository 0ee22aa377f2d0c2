namespace Relate.Benchmarks;

/// <summary>
/// What one hot row costs: creates with one sequence beside creates with none, and <c>$inc</c> on one record beside
/// <c>$inc</c> spread over many. The two sides take turns on one server, so that other load on the machine slows both alike.
/// </summary>
internal static class HotCounters
{
    private const int Clients = 64;
    private const int Rounds = 5;
    private const int Posts = 1000;

    private const string Schema = """
        {"objects": {
          "note": {"attributes": {"title": "text"}},
          "ticket": {"attributes": {"title": "text", "number": {"type": "number", "sequence": true}}},
          "post": {"attributes": {"title": "text", "votes": "number"}}}}
        """;

    private const string Titled = """{"title": "The printer on the second floor is jammed"}""";
    private const string Vote = """{"votes": {"$inc": 1}}""";

    public static async Task RunAsync()
    {
        Report.Table("Store", "Write", "Without, a second", "With, a second", "Median ratio", "Lowest", "Highest", "Failed");
        foreach (var latency in new[] { 0, 10 })
        {
            await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
            await using var server = await Instances.StartAsync(store, Schema, TimeSpan.FromMilliseconds(latency));
            await Parallel.ForAsync(0, Posts, new ParallelOptions { MaxDegreeOfParallelism = Clients }, async (number, _) =>
                await server.CreateAsync("/posts", $$"""{"id": "p{{number}}", "title": "Hello"}"""));

            var name = latency == 0 ? "SQLite" : $"{latency} ms a call";
            var next = 0;
            await CompareAsync(name, "sequence", server, () => new("/notes", Titled), () => new("/tickets", Titled));
            await CompareAsync(name, "$inc", server, () => VoteFor(Interlocked.Increment(ref next) % Posts), () => VoteFor(0));
        }
    }

    private static Call VoteFor(int post) => new($"/posts/p{post}", Vote, Method: HttpMethod.Patch);

    private static async Task CompareAsync(string store, string write, TestApi server, Func<Call> spread, Func<Call> hot)
    {
        List<(Figures Without, Figures With)> rounds = [];
        for (var round = 0; round < Rounds; round++)
        {
            var warmUp = TimeSpan.FromSeconds(round == 0 ? 3 : 0.2);
            rounds.Add((await MeasureAsync(server, spread, warmUp), await MeasureAsync(server, hot, warmUp)));
        }

        var ratios = rounds.ConvertAll(round => round.With.PerSecond / round.Without.PerSecond);
        Report.Row(
            store,
            write,
            $"{Median(rounds.Select(round => round.Without.PerSecond)):N0}",
            $"{Median(rounds.Select(round => round.With.PerSecond)):N0}",
            $"{Median(ratios):N2}",
            $"{ratios.Min():N2}",
            $"{ratios.Max():N2}",
            $"{rounds.Sum(round => round.Without.Failed + round.With.Failed)}");
    }

    private static Task<Figures> MeasureAsync(TestApi server, Func<Call> next, TimeSpan warmUp) =>
        new LoadRun([server.Root], next) { Connections = Clients, WarmUp = warmUp, Duration = TimeSpan.FromSeconds(2) }
            .MeasureAsync();

    private static double Median(IEnumerable<double> figures) => figures.Order().ElementAt(Rounds / 2);
}
