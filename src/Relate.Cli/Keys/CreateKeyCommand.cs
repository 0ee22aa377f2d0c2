using System.CommandLine;
using Relate.Model;
using Relate.Users;

namespace Relate.Cli;

internal sealed class CreateKeyCommand : WorkspaceCommand
{
    private readonly Option<string[]> roles =
        new("--role") { Description = "A role of the key. Repeat it for more.", Required = true };
    private readonly Option<string?> name = new("--name") { Description = "What the key is for." };
    private readonly Option<string?> expires = new("--expires") { Description = "When it stops working, such as 2030-01-31." };

    public CreateKeyCommand()
        : base("create", "Make an API key and print it. It cannot be shown again.")
    {
        Options.Add(roles);
        Options.Add(name);
        Options.Add(expires);
    }

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var arguments = context.Arguments;
        var expiresAt = arguments.GetValue(expires) is { } text ? ReadDate(text) : (DateTimeOffset?)null;
        var secret = KeySecret.Generate();
        await context.Session.WriteAsync(
            work =>
                new KeyStore(work).CreateAsync(secret, arguments.GetRequiredValue(roles), arguments.GetValue(name), expiresAt),
            cancellationToken);
        Console.WriteLine(secret.Text);
        return ExitCodes.Done;
    }

    private static DateTimeOffset ReadDate(string text) => DateType.Instance.TryParse(text, out var value)
        ? value.Date
        : throw new CommandException($"--expires must be {DateType.Instance.Expected}.");
}
