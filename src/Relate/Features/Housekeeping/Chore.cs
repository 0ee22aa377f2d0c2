using Relate.Engine;

namespace Relate.Housekeeping;

/// <summary>Something that housekeeping does in every workspace.</summary>
/// <param name="Name">Completes "Housekeeping could not ..." in the log.</param>
/// <param name="RunAsync">
/// Gets a trusted session. It is cancelled when the timer's time is up and then called again, perhaps on two instances at
/// once, so it must work in steps that can be repeated. It should cost next to nothing where there is nothing to do.
/// </param>
internal sealed record Chore(string Name, Func<Session, CancellationToken, Task> RunAsync)
{
    /// <summary>A chore that runs one transaction again and again, until it says that nothing is left.</summary>
    public static Chore InSteps(string name, Func<UnitOfWork, ValueTask<bool>> step) =>
        new(name, (session, cancellationToken) => session.WriteInStepsAsync(step, cancellationToken));
}
