using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Relate.Access;
using Relate.Engine;

namespace Relate.Cli;

/// <summary>A command that does one job in one workspace, with nothing out of its reach.</summary>
internal abstract class WorkspaceCommand(string name, string description) : StoreCommand(name, description)
{
    protected sealed override async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        await using var services = OpenServices(arguments, Configure);
        var session = services.GetRequiredService<RelateEngine>().Open(Caller.Trusted);
        return await RunAsync(new CommandContext(arguments, services, session), cancellationToken);
    }

    /// <summary>Adds the services that the command needs besides the engine.</summary>
    protected virtual void Configure(RelateBuilder builder)
    {
    }

    protected abstract Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken);
}

internal sealed record CommandContext(ParseResult Arguments, IServiceProvider Services, Session Session);
