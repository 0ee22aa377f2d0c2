using System.CommandLine;

namespace Relate.Cli;

internal sealed class InitCommand : Command
{
    private const string SchemaFile = "relate.json";
    private const string EditorFile = "relate.schema.json";

    private readonly Argument<string> folder =
        new("folder") { Description = "Where to put them.", DefaultValueFactory = _ => "." };

    public InitCommand()
        : base("init", $"Write a {SchemaFile} to start from, and the {EditorFile} that editors check it with.")
    {
        Arguments.Add(folder);
        SetAction(RunAsync);
    }

    private static async Task CopyAsync(string name, string folder, FileMode mode, CancellationToken cancellationToken)
    {
        await using var content = typeof(InitCommand).Assembly.GetManifestResourceStream(name)!;
        await using var file = new FileStream(Path.Combine(folder, name), mode);
        await content.CopyToAsync(file, cancellationToken);
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        var path = arguments.GetRequiredValue(folder) is { Length: > 0 } given ? given : ".";
        var schema = Path.Combine(path, SchemaFile);
        if (File.Exists(schema))
        {
            throw new CommandException($"{schema} exists already, and was left as it is.");
        }

        Directory.CreateDirectory(path);
        await CopyAsync(SchemaFile, path, FileMode.CreateNew, cancellationToken);
        await CopyAsync(EditorFile, path, FileMode.Create, cancellationToken);
        Console.WriteLine($"Wrote {schema}. Next: relate serve --schema {schema} --open");
        return ExitCodes.Done;
    }
}
