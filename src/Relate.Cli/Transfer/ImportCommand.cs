using System.CommandLine;
using Relate.Transfer;

namespace Relate.Cli;

internal sealed class ImportCommand : WorkspaceCommand
{
    private readonly Argument<string> target = TransferArguments.NewObject();
    private readonly Argument<string> file = new("file") { Description = "The file, or - for standard input." };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Check the file and count, but change nothing." };

    private readonly Dictionary<ImportOption, Option<string[]>> settings = ImportOption.All.ToDictionary(
        option => option,
        option => new Option<string[]>(option.Flag) { Description = option.Description, HelpName = option.Values });

    public ImportCommand()
        : base("import", "Create and update records from a CSV, xlsx, JSON, NDJSON or rljson file. All of it is checked first.")
    {
        Arguments.Add(target);
        Arguments.Add(file);
        Options.Add(dryRun);
        settings.Values.ToList().ForEach(Options.Add);
    }

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var (schema, path) = (context.FindObject(target), context.Arguments.GetRequiredValue(file));
        var options = ReadOptions(context.Arguments, path);
        await using var input = TransferArguments.OpenInput(path);
        try
        {
            var result = await ProgressBars.ShowAsync(bars =>
                Importer.RunAsync(context.Session, schema, input, options with { Progress = Showing(bars) }, cancellationToken));
            if (result.IgnoredColumns.Count > 0)
            {
                await Console.Error.WriteLineAsync(
                    $"Left out, since {schema} has no such attribute: {Quote.List(result.IgnoredColumns)}");
            }

            Console.WriteLine(options.DryRun
                ? $"Would create {result.Created} and update {result.Updated} {schema.Plural}. Nothing was changed."
                : $"Created {result.Created} and updated {result.Updated} {schema.Plural}.");
            return ExitCodes.Done;
        }
        catch (RecordValidationException error) when (error.Issues.Count > 1)
        {
            var lines = error.Issues.Select(issue => issue.Message).Append("Nothing was imported.");
            throw new CommandException(string.Join('\n', lines));
        }
    }

    private static InlineProgress<ImportProgress> Showing(ProgressBars bars) =>
        new(progress => bars.Report($"{progress.Stage} {progress.TotalRows} rows", progress.Rows, progress.TotalRows));

    private ImportOptions ReadOptions(ParseResult arguments, string path)
    {
        var format = FileFormat.Find(Path.GetExtension(path))?.Format;
        var options = new ImportOptions { DryRun = arguments.GetValue(dryRun), Format = format };
        foreach (var (option, flag) in settings)
        {
            options = (arguments.GetValue(flag) ?? []).Aggregate(options, option.Apply);
        }

        return options;
    }
}
