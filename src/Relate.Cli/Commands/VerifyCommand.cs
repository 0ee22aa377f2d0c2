using System.CommandLine;
using Relate.Verification;

namespace Relate.Cli;

internal sealed class VerifyCommand : WorkspaceCommand
{
    private readonly Option<bool> rebuild = new("--rebuild")
    {
        Description = "Mend the index rows, claims and counts that are wrong. Records are never changed.",
    };

    public VerifyCommand()
        : base(
            "verify",
            "Check every index row, unique claim, count and ref against the records.",
            WorkspaceChoice.All) => Options.Add(rebuild);

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var report = Print(await Verifier.VerifyAsync(context.Session, cancellationToken));
        if (report.FaultCount > 0 && context.Arguments.GetValue(rebuild))
        {
            await Verifier.RebuildAsync(context.Session, report, cancellationToken);
            Console.WriteLine("Rebuilt what is derived. Checking again:");
            report = Print(await Verifier.VerifyAsync(context.Session, cancellationToken));
        }

        return report.FaultCount == 0 ? ExitCodes.Done : ExitCodes.Failed;
    }

    private static VerifyReport Print(VerifyReport report)
    {
        foreach (var fault in report.Faults)
        {
            Console.WriteLine(fault);
        }

        var outcome = report.FaultCount switch { 0 => "no faults", 1 => "1 fault", var count => $"{count} faults" };
        Console.WriteLine($"Checked {report.Records} records and {report.IndexRows} index rows: {outcome}.");
        return report;
    }
}
