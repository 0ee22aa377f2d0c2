using System.CommandLine;
using Relate.Engine;
using Relate.Migrations;

namespace Relate.Cli;

internal sealed class MigrateCommand : WorkspaceCommand
{
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Show the plan and check every record against it, but change nothing.",
    };

    public MigrateCommand()
        : base("migrate", "Run the pending data migrations, adopt the schema, and build its new indexes.", WorkspaceChoice.All) =>
        Options.Add(dryRun);

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        if (context.Arguments.GetValue(dryRun))
        {
            Console.WriteLine(await MigrationPlanner.PlanAsync(context.Session, cancellationToken));
            return ExitCodes.Done;
        }

        await ProgressBars.ShowAsync(async bars =>
        {
            await MigrationRunner.RunAsync(
                context.Session, step => bars.Report(step.Part, step.Done, step.Total), cancellationToken);
            var progress = new InlineProgress<IndexBuild>(build => bars.Report(build.ToString(), build.Done, build.Total));
            await Migrator.RunAsync(context.Session, progress, cancellationToken);
        });
        Console.WriteLine("The store matches the schema.");
        return ExitCodes.Done;
    }
}
