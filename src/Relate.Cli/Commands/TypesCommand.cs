using System.CommandLine;

namespace Relate.Cli;

internal sealed class TypesCommand : Command
{
    private readonly Option<string> schema = new("--schema")
    {
        Description = "The schema file.",
        DefaultValueFactory = _ => "relate.json",
    };

    private readonly Option<FileInfo?> output = new("--output") { Description = "The file to write. [default: standard output]" };

    public TypesCommand()
        : base("types", "Write a TypeScript module with the schema and its types, for @relate-functions/client.")
    {
        Options.Add(schema);
        Options.Add(output);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        var module = TypeScriptModule.Write(RelateSchema.Load(arguments.GetRequiredValue(schema)));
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
