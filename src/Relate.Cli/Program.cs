using System.CommandLine;
using System.CommandLine.Help;
using Microsoft.Extensions.Options;
using Relate;
using Relate.Cli;

// A RootCommand would call itself Relate.Cli, after the assembly.
var root = new Command("relate", "Serves a relate.json schema as an API, and looks after its store.")
{
    new HelpOption(),
    new VersionOption(),
    new InitCommand(),
    new ServeCommand(),
    new MigrateCommand(),
    new ImportCommand(),
    new ExportCommand(),
    new BackupCommand(),
    new RestoreCommand(),
    new VerifyCommand(),
    new Command("keys", "Create, list and revoke API keys. The API can run meanwhile.")
    {
        new CreateKeyCommand(),
        new ListKeysCommand(),
        new RevokeKeyCommand(),
    },
    new OpenApiCommand(),
    new TypesCommand(),
};

try
{
    // A server needs longer than the default to finish the requests that it has taken.
    return await root.Parse(args).InvokeAsync(new()
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
    });
}
catch (Exception error) when (error is RelateException or CommandException or OptionsValidationException or IOException
    or UnauthorizedAccessException)
{
    await Console.Error.WriteLineAsync(error.Message);
    if (error is StoreUnavailableException { InnerException: { } cause })
    {
        await Console.Error.WriteLineAsync(cause.Message.Split('\n')[0]);
    }

    return ExitCodes.Failed;
}
catch (OperationCanceledException)
{
    return ExitCodes.Interrupted;
}
