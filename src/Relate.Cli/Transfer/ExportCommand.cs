using System.CommandLine;
using System.Text;
using Relate.Engine;
using Relate.Model;
using Relate.Transfer;

namespace Relate.Cli;

internal sealed class ExportCommand : WorkspaceCommand
{
    private readonly Argument<string> source = TransferArguments.NewObject();

    private readonly Argument<string> file = new("file")
    {
        Description = "The file, or - for standard output.",
        DefaultValueFactory = _ => TransferArguments.Pipe,
    };

    private readonly Option<string> format = new("--format")
    {
        Description = "The kind of file. [default: by the file's extension, or csv]",
        HelpName = string.Join('|', FileFormat.Exported.Select(known => known.Name)),
    };

    private readonly Option<string> where = new("--where") { Description = """A filter as JSON, such as {"stage":"won"}.""" };

    public ExportCommand()
        : base("export", "Write an object's records to a file, oldest first.")
    {
        Arguments.Add(source);
        Arguments.Add(file);
        Options.Add(format);
        Options.Add(where);
    }

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var (schema, path) = (context.FindObject(source), context.Arguments.GetRequiredValue(file));
        var name = context.Arguments.GetValue(format) ?? FileFormat.Find(Path.GetExtension(path))?.Name ?? "csv";
        var kind = FileFormat.ForExport(name, format.Name).Format;
        var query = new Query(schema, ReadFilter(context, schema)) { Order = Ordering.OldestFirst };

        var total = await context.Session.ReadAsync(
            work => ValueTask.FromResult(work.Transaction.Count(schema.Name)), cancellationToken);
        var export = await Exporter.StartAsync(context.Session, query, cancellationToken);
        var written = await TransferArguments.WriteOutputAsync(path, output => path == TransferArguments.Pipe
            ? export.WriteAsync(kind, output, progress: null, cancellationToken)
            : ProgressBars.ShowAsync(bars => export.WriteAsync(
                kind, output, new InlineProgress<long>(done => bars.Report("Exporting", done, total)), cancellationToken)));
        await Console.Error.WriteLineAsync($"Exported {written} {schema.Plural}.");
        return ExitCodes.Done;
    }

    private Filter ReadFilter(CommandContext context, ObjectSchema schema)
    {
        var limits = context.Session.Engine.Limits;
        return context.Arguments.GetValue(where) is { } json
            ? new FilterReader(schema, limits) { Relations = context.Session.Engine.Schema }
                .Read(JsonInput.Parse(Encoding.UTF8.GetBytes(json), where.Name, where.Name, limits), where.Name)
            : Filter.All;
    }
}
