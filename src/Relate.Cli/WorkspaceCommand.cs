using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Storage;
using Relate.Workspaces;

namespace Relate.Cli;

/// <summary>A command that does one job in a workspace, as a trusted caller to whom no access rule applies.</summary>
internal abstract class WorkspaceCommand : StoreCommand
{
    private readonly Option<string?> workspace = new("--workspace");
    private readonly WorkspaceChoice choice;

    protected WorkspaceCommand(string name, string description, WorkspaceChoice choice = WorkspaceChoice.Existing)
        : base(name, description)
    {
        this.choice = choice;
        workspace.Description = choice switch
        {
            WorkspaceChoice.All => "Only this workspace. [default: all of them]",
            WorkspaceChoice.CreatedIfMissing => $"The workspace, which is created if need be. [default: {Workspace.DefaultName}]",
            _ => $"The workspace. [default: {Workspace.DefaultName}]",
        };
        Options.Add(workspace);
    }

    protected sealed override async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellationToken)
    {
        await using var services = OpenServices(arguments);
        var engine = services.GetRequiredService<RelateEngine>();
        var names = arguments.GetValue(workspace) is { } chosen ? [chosen]
            : choice == WorkspaceChoice.All ? await engine.ListWorkspacesAsync(cancellationToken)
            : [Workspace.DefaultName];

        var exitCode = ExitCodes.Done;
        foreach (var name in names)
        {
            try
            {
                if (names.Count > 1)
                {
                    Console.WriteLine($"Workspace {name}:");
                }

                var context = new CommandContext(arguments, await OpenAsync(engine, name, cancellationToken));
                exitCode = Math.Max(exitCode, await RunAsync(context, cancellationToken));
            }
            catch (RelateException error) when (names.Count > 1 && error is not StoreUnavailableException)
            {
                // One workspace's data must not hold up the others.
                await Console.Error.WriteLineAsync($"{name}: {error.Message}");
                exitCode = ExitCodes.Failed;
            }
        }

        return exitCode;
    }

    protected abstract Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken);

    private async ValueTask<Session> OpenAsync(RelateEngine engine, string name, CancellationToken cancellationToken)
    {
        try
        {
            return await engine.OpenCheckedAsync(Caller.Trusted, name, cancellationToken);
        }
        catch (AccessEntryNotFoundException) when (choice == WorkspaceChoice.CreatedIfMissing)
        {
            return await WorkspaceLifecycle.CreateAsync(engine, name, cancellationToken);
        }
    }
}

/// <summary>What <c>--workspace</c> may name, and what leaving it out means.</summary>
internal enum WorkspaceChoice
{
    Existing,
    CreatedIfMissing,
    All,
}

internal sealed record CommandContext(ParseResult Arguments, Session Session);
