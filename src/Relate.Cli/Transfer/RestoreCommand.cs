using System.CommandLine;
using Relate.Transfer;

namespace Relate.Cli;

internal sealed class RestoreCommand : WorkspaceCommand
{
    private readonly Argument<string> file = new("file") { Description = "The backup, or - for standard input." };
    private readonly Option<bool> replace = new("--replace") { Description = "Delete all that the workspace holds now." };

    public RestoreCommand()
        : base(
            "restore",
            "Put a backup into a workspace of any store. The workspace answers 503 until this has finished.",
            WorkspaceChoice.CreatedIfMissing)
    {
        Arguments.Add(file);
        Options.Add(replace);
    }

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        await using var input = TransferArguments.OpenInput(context.Arguments.GetRequiredValue(file));
        var backup = await ProgressBars.ShowAsync(bars => Restorer.RunAsync(
            context.Session,
            input,
            context.Arguments.GetValue(replace),
            (done, total) => bars.Report("Restoring", done, total),
            cancellationToken));
        Console.WriteLine(
            $"Restored {backup.Records} records and {backup.Blobs} blobs, as of {Instants.Format(backup.TakenAt)}, "
            + $"to the workspace \"{context.Session.WorkspaceName}\".");
        return ExitCodes.Done;
    }
}
