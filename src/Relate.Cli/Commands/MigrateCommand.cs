using Relate.Indexes;
using Relate.Schema;

namespace Relate.Cli;

internal sealed class MigrateCommand()
    : WorkspaceCommand(
            "migrate",
            "Bring the store up to the schema and build its new indexes. The API can run meanwhile.",
            WorkspaceChoice.All)
{
    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        await ProgressBars.ShowAsync(bars => Migrator.RunAsync(context.Session, new BuildProgress(bars), cancellationToken));
        Console.WriteLine("The store matches the schema.");
        return ExitCodes.Done;
    }

    private sealed class BuildProgress(ProgressBars bars) : IProgress<IndexBuild>
    {
        public void Report(IndexBuild value) => bars.Report(value.ToString(), value.Done, value.Total);
    }
}
