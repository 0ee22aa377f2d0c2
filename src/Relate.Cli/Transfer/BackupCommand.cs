using System.CommandLine;
using Relate.Transfer;

namespace Relate.Cli;

internal sealed class BackupCommand : WorkspaceCommand
{
    private readonly Argument<string> file = new("file") { Description = "The zip file to write, or - for standard output." };

    public BackupCommand()
        : base("backup", "Save one consistent state of a workspace, with its blobs. The API can run meanwhile.") =>
        Arguments.Add(file);

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var path = context.Arguments.GetRequiredValue(file);
        var backup = await TransferArguments.WriteOutputAsync(
            path, output => BackupWriter.RunAsync(context.Session, output, cancellationToken));
        await (path == TransferArguments.Pipe ? Console.Error : Console.Out).WriteLineAsync(
            $"Backed up {backup.Records} records and {backup.Blobs} blobs of the workspace \"{backup.Workspace}\".");
        return ExitCodes.Done;
    }
}
