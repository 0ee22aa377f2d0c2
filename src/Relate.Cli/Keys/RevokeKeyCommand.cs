using System.CommandLine;
using Relate.Users;

namespace Relate.Cli;

internal sealed class RevokeKeyCommand : WorkspaceCommand
{
    private readonly Argument<string> id = new("id") { Description = "The key's id, from `relate keys list`." };

    public RevokeKeyCommand()
        : base("revoke", "Make every instance refuse a key from its next request on.") => Arguments.Add(id);

    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var keyId = context.Arguments.GetRequiredValue(id);
        await context.Session.WriteAsync(work => new KeyStore(work).RevokeAsync(keyId), cancellationToken);
        Console.WriteLine($"Revoked {keyId}.");
        return ExitCodes.Done;
    }
}
