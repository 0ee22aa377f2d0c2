using System.CommandLine;

namespace Relate.Cli;

internal sealed class TypesCommand : SchemaCommand
{
    private readonly Option<FileInfo?> output = new("--output") { Description = "The file to write. [default: standard output]" };

    public TypesCommand()
        : base("types", "Write a TypeScript module with the schema and its types, for @relate-functions/client.") =>
        Options.Add(output);

    protected override async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        var module = TypeScriptModule.Write(RelateSchema.Load(SchemaPath(arguments)));
        if (arguments.GetValue(output) is { } file)
        {
            file.Directory?.Create();
            await File.WriteAllTextAsync(file.FullName, module, cancellationToken);
        }
        else
        {
            await Console.Out.WriteAsync(module.AsMemory(), cancellationToken);
        }

        return ExitCodes.Done;
    }
}
