using Relate.Storage;

namespace Relate.Engine;

/// <summary>What background work reads of a workspace outside any transaction. No caller's access applies to it.</summary>
internal static class SessionStorage
{
    extension(Session session)
    {
        public Ledger Ledger => new(session.Engine.Store, session.WorkspaceName);

        /// <summary>The latest commit, which has been applied in full by the time that this returns.</summary>
        public async ValueTask<Head> ReadHeadAsync(CancellationToken cancellationToken) =>
            (await session.Workspace.Storage.Follower.RefreshAsync(session.Cost, cancellationToken).ConfigureAwait(false))
                .Position.Head;
    }
}
