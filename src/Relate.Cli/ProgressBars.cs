using Spectre.Console;

namespace Relate.Cli;

/// <summary>Shows progress on standard error, so that standard output stays fit for a pipe.</summary>
internal sealed class ProgressBars(ProgressContext context)
{
    private readonly Dictionary<string, ProgressTask> bars = [];

    public static Task ShowAsync(Func<ProgressBars, Task> work) =>
        Display().StartAsync(context => work(new ProgressBars(context)));

    public static Task<T> ShowAsync<T>(Func<ProgressBars, Task<T>> work) =>
        Display().StartAsync(context => work(new ProgressBars(context)));

    /// <summary>Moves the bar with this label, which appears when it is first named.</summary>
    public void Report(string label, long done, long total)
    {
        if (!bars.TryGetValue(label, out var bar))
        {
            bars[label] = bar = context.AddTask(Markup.Escape(label));
        }

        bar.Value = done >= total ? bar.MaxValue : bar.MaxValue * done / total;
    }

    private static Progress Display() =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }).Progress();
}
