using System.CommandLine;

namespace Relate.Cli;

internal sealed class KeysCommand : Command
{
    public KeysCommand()
        : base("keys", "Create, list and revoke API keys. The API can run meanwhile.")
    {
        Subcommands.Add(new CreateKeyCommand());
        Subcommands.Add(new ListKeysCommand());
        Subcommands.Add(new RevokeKeyCommand());
    }
}
