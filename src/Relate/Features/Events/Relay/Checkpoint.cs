using Relate.Engine;
using Relate.Storage;

namespace Relate.Events;

/// <summary>How far a workspace's log has been relayed. One that never had a subscribed write has none.</summary>
/// <param name="Epoch">The history that the sequence number belongs to.</param>
/// <param name="Sequence">Every message up to this commit has been sent.</param>
internal sealed record Checkpoint(string Epoch, long Sequence)
{
    public static ValueTask<LedgerRow<Checkpoint>?> ReadAsync(Session session, CancellationToken cancellationToken) =>
        session.Ledger.GetAsync<Checkpoint>(EventKeys.Checkpoint, cancellationToken);

    /// <summary>Starts the checkpoint ahead of the first subscribed write, so that the relay reads nothing older.</summary>
    public static async ValueTask EnsureAsync(Session session, CancellationToken cancellationToken)
    {
        if (await ReadAsync(session, cancellationToken).ConfigureAwait(false) is null)
        {
            // A refusal means that another instance has started it, before any subscribed write of its own.
            var head = session.Workspace.Storage.Follower.Current!.Position.Head;
            await session.Ledger.TrySwapAsync(EventKeys.Checkpoint, new Checkpoint(head.Epoch, head.Sequence), etag: null)
                .ConfigureAwait(false);
        }
    }

    /// <summary>The last relayed commit, or 0 if the checkpoint is from another epoch, as it is after a restore.</summary>
    public long SequenceIn(Head head) => Epoch == head.Epoch ? Sequence : 0;
}
