using System.Collections.Concurrent;
using CsCheck;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Tests.Events;

namespace Relate.Tests.Storage.Histories;

/// <summary>
/// Clients of three instances run random transactions on a few lists, while storage calls fail or stall and the log is
/// trimmed. Then <see cref="HistoryChecker"/> looks for anything that a serial run could not have shown. The seed fixes the
/// transactions and each instance's series of faults. How the threads interleave differs from run to run.
/// </summary>
public sealed class SerializabilityTests
{
    /// <summary>The clients move on to a new shelf this often, so that records keep being created in ranges being read.</summary>
    private const int CallsOnAShelf = 24;

    /// <summary>The instance with one client often falls behind. The others commit several transactions at once.</summary>
    private static readonly int[] ClientsOfInstances = [4, 3, 1];

    /// <summary>A broken engine may stop committing. If no call ends for this long, the history so far is checked.</summary>
    private static readonly TimeSpan LongestStandstill = TimeSpan.FromSeconds(45);

    [Theory]
    [InlineData(StoreKind.Embedded, 3, 12, false)]
    [InlineData(StoreKind.Embedded, 3, 12, true)]
    [InlineData(StoreKind.Tables, 1, 3, false)]
    [InlineData(StoreKind.Tables, 1, 3, true)]
    public Task Concurrent_transactions_are_serializable_and_never_stale(
        StoreKind kind, int runs, int shelves, bool hasHotRows) =>
        Gen.Int.CheckAsync(runs, async seed =>
        {
            await using var bench = await EventBench.StartAsync(kind: kind);
            var recorder = new HistoryRecorder();

            var hasFinished = await RunClientsAsync(bench, recorder, new Random(seed), shelves, hasHotRows);
            var witness = bench.NewInstance(schema: NumberLists.Schema).Db;
            await recorder.ReadAsync(witness, lists => lists.ReadAllAsync(shelves));

            var history = recorder.Transactions;
            var anomalies = HistoryChecker.Check(history);
            Assert.True(anomalies.Count == 0, string.Join('\n', anomalies));
            Assert.True(recorder.UnexpectedErrors.Count == 0, string.Join('\n', recorder.UnexpectedErrors));
            Assert.True(hasFinished, "The clients came to a standstill.");
            Assert.Empty((await witness.VerifyAsync()).Faults);
            if (hasHotRows)
            {
                await CheckHotRowsAsync(witness, history);
            }

            // A history with few commits, no collision or no trimming would pass without showing anything.
            Assert.Equal(Outcome.Committed, history[^1].Outcome);
            Assert.InRange(history.Count(run => run.Outcome == Outcome.Committed), shelves * CallsOnAShelf / 4, int.MaxValue);
            Assert.Contains(history.CountBy(run => run.Began), runsOfACall => runsOfACall.Value > 1);
            Assert.DoesNotContain("log!0000000000000001", await bench.KeysAsync("log!"));
        });

    /// <summary>Each transaction took a ticket and added to the tally, so it did both exactly once or neither.</summary>
    private static async Task CheckHotRowsAsync(RelateDatabase witness, IReadOnlyList<RecordedTransaction> history)
    {
        var numbers = (await witness.Set("ticket").ToListAsync()).Select(ticket => ticket.Get<int>("number")).Order().ToList();
        var hits = (await witness.Set("tally").GetAsync(NumberLists.TallyId)).Get<int>("hits");

        Assert.Equal(Enumerable.Range(1, hits), numbers);
        Assert.InRange(
            hits,
            history.Count(run => run.Outcome == Outcome.Committed && run.Appends.Any()),
            history.Count(run => run.Outcome != Outcome.Aborted));
    }

    /// <returns>False if the clients came to a standstill, and their instances were killed.</returns>
    private static async Task<bool> RunClientsAsync(
        EventBench bench, HistoryRecorder recorder, Random random, int shelves, bool hasHotRows)
    {
        // These two instances meet no random faults. To the trimmer, every commit is old enough to go.
        var steady = bench.NewInstance(schema: NumberLists.Schema);
        var future = new FakeTimeProvider(bench.Time.GetUtcNow().AddYears(1));
        var trimmer = bench.NewInstance(relate => relate.Services.AddSingleton<TimeProvider>(future), NumberLists.Schema);
        await steady.Db.Set("tally").CreateAsync(new() { Id = NumberLists.TallyId });

        using var standstill = new CancellationTokenSource(LongestStandstill);
        steady.Table.OnCall = _ => new(standstill.IsCancellationRequested ? TableFault.DeathBefore : TableFault.None);
        var calls = new ConcurrentQueue<Func<RelateDatabase, Task>>(
            Enumerable.Range(0, shelves * CallsOnAShelf)
                .Select(number => DrawCall(recorder, random, number / CallsOnAShelf, hasHotRows)));
        var clients = ClientsOfInstances.SelectMany(count => Enumerable.Repeat(StartInstance(random.Next()), count));
        await Task.WhenAll(clients.Select(db => Task.Run(() => MakeCallsAsync(db, int.MaxValue))));
        return !standstill.IsCancellationRequested;

        async Task MakeCallsAsync(RelateDatabase db, int most)
        {
            for (var made = 0; made < most && calls.TryDequeue(out var call); made++)
            {
                await call(db);
                standstill.CancelAfter(LongestStandstill);
            }
        }

        RelateDatabase StartInstance(int seed)
        {
            var instance = bench.NewInstance(schema: NumberLists.Schema);
            instance.Table.OnCall = async call =>
            {
                // SQLite answers at once. Without a pause, a transaction would seldom be overtaken between two of its calls.
                var dice = new Random(unchecked(seed + (call.Number * 7919)));
                await Task.Delay(dice.Next(3));

                // Some calls stall for so long that others commit meanwhile, and those commits are trimmed from the log.
                if (dice.Next(100) < (call.Writes is null ? 1 : 5))
                {
                    await MakeCallsAsync(steady.Db, most: 4);
                    await trimmer.KeepHouseAsync();
                }

                return standstill.IsCancellationRequested ? TableFault.DeathBefore : DrawFault(dice, call);
            };
            return instance.Db;
        }
    }

    private static TableFault DrawFault(Random random, TableCall call) => (call.Writes, random.Next(100)) switch
    {
        (_, < 1) or (not null, < 5) => TableFault.Throttled,
        (_, >= 99) or (not null, < 12) => TableFault.LostReply,
        (not null, < 19) => TableFault.Resent,
        _ => TableFault.None,
    };

    private static Func<RelateDatabase, Task> DrawCall(HistoryRecorder recorder, Random random, int shelf, bool hasHotRows)
    {
        var (read, body) = (DrawRead(random, shelf), DrawTransaction(random, shelf, hasHotRows));
        return random.Next(4) == 0 ? db => recorder.ReadAsync(db, read) : db => recorder.TransactAsync(db, body);
    }

    private static Func<NumberLists, Task> DrawTransaction(Random random, int shelf, bool hasHotRows)
    {
        var steps = Enumerable.Range(0, random.Next(2, 5))
            .Select(_ => random.Next(2) == 0 ? DrawRead(random, shelf) : DrawAppend(random, shelf))
            .ToList();
        if (hasHotRows)
        {
            steps.Insert(random.Next(steps.Count), lists => lists.TakeTicketAsync());
            steps.Insert(random.Next(steps.Count), lists => lists.TallyAsync());
        }

        steps.Add(random.Next(100) switch
        {
            < 3 => lists => lists.PadAsync(),
            < 8 => _ => throw new ChangeOfMindException(),
            _ => _ => Task.CompletedTask,
        });
        return async lists =>
        {
            foreach (var step in steps)
            {
                await step(lists);
            }
        };
    }

    private static Func<NumberLists, Task> DrawRead(Random random, int shelf)
    {
        var letter = DrawLetter(random);
        return random.Next(2) == 0 ? lists => lists.ReadAsync(shelf, letter) : lists => lists.ReadShelfAsync(shelf);
    }

    private static Func<NumberLists, Task> DrawAppend(Random random, int shelf)
    {
        var letter = DrawLetter(random);
        return lists => lists.AppendAsync(shelf, letter);
    }

    private static char DrawLetter(Random random) => NumberLists.Letters[random.Next(NumberLists.Letters.Length)];
}
