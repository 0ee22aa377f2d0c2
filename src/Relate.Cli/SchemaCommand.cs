using System.CommandLine;

namespace Relate.Cli;

/// <summary>A command that reads the schema file named by <c>--schema</c>.</summary>
internal abstract class SchemaCommand : Command
{
    private readonly Option<string> schema = new("--schema")
    {
        Description = "The schema file.",
        DefaultValueFactory = _ => "relate.json",
    };

    protected SchemaCommand(string name, string description)
        : base(name, description)
    {
        Options.Add(schema);
        SetAction(RunAsync);
    }

    protected abstract Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken);

    protected string SchemaPath(ParseResult arguments) => arguments.GetRequiredValue(schema);
}
