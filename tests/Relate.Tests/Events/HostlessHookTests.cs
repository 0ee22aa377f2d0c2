using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Relate.Tests.Events;

public sealed class HostlessHookTests
{
    private readonly Journal seen = new();

    [Fact]
    public async Task A_write_returns_after_its_hooks_and_those_that_they_set_off()
    {
        await using var bench = await EventBench.StartAsync(WithoutTimer);
        var app = bench.NewInstance();
        app.Hooks.For<Note>().OnCreated("note", (e, _) => seen.NoteAsync(e.Record.Text!));
        app.Hooks.For<Deal>().OnCreated(
            "annotate", (e, token) => e.Database.Set<Note>().CreateAsync(new() { Text = e.Record.Title }, token));

        await Task.WhenAll(Enumerable.Range(0, 30).Select(number => Task.Run(async () =>
        {
            await app.NewDealAsync($"deal {number}");
            Assert.Contains($"deal {number}", seen);
        })));

        Assert.Equal(30, seen.Count);
    }

    [Fact]
    public async Task A_hook_that_fails_does_not_fail_the_write_and_is_tried_again_by_a_later_one()
    {
        await using var bench = await EventBench.StartAsync(WithoutTimer);
        var app = bench.NewInstance();
        app.Hooks.For<Deal>().OnCreated("flaky", (e, _) => e is { Attempt: 1, Record.Title: "first" }
            ? throw new InvalidOperationException()
            : seen.NoteAsync(e.Record.Title!));

        await app.NewDealAsync("first");
        Assert.Empty(seen);
        bench.Time.Advance(TimeSpan.FromSeconds(2));
        await app.NewDealAsync("second");

        Assert.Equal(["first", "second"], seen.Sorted);
    }

    [Fact]
    public async Task A_host_that_has_not_started_warns_once_and_runs_the_hooks_when_it_does()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var (builder, warnings) = (Host.CreateEmptyApplicationBuilder(null), new Warnings());
        builder.Logging.AddProvider(warnings);
        store.AddTo(builder.Services.AddRelate().UseSchema(RelateSchema.Parse(EventBench.Schema))
            .AddHooks(hooks => hooks.For<Person>().OnCreated("note", (e, _) => seen.NoteAsync(e.Id))));
        using var host = builder.Build();
        var people = host.Services.GetRequiredService<RelateDatabase>().Set<Person>();

        await people.CreateAsync(new());
        await people.CreateAsync(new());

        Assert.Contains("waiting for the host to start", Assert.Single(warnings.Lines));
        await host.StartAsync();
        await Eventually.TrueAsync(() => seen.Count == 2);
        await host.StopAsync();
    }

    private static void WithoutTimer(RelateBuilder relate) =>
        relate.Services.Configure<EventOptions>(events => events.HasOwnTimer = false);

    private sealed class Warnings : ILoggerProvider, ILogger
    {
        public Journal Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
