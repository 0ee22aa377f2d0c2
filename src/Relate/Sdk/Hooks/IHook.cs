namespace Relate;

/// <summary>A handler that is made by dependency injection, in a scope of its own for each call.</summary>
/// <typeparam name="TEvent">Such as <c>RecordCreated&lt;Deal&gt;</c> or <see cref="IncomingWebhook"/>.</typeparam>
public interface IHook<in TEvent>
{
    /// <summary>After a commit, throwing has it tried again. Before one, throwing stops the write.</summary>
    Task HandleAsync(TEvent e, CancellationToken cancellationToken);
}
