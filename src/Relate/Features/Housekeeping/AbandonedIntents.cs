using Relate.Engine;
using Relate.Storage;

namespace Relate.Housekeeping;

/// <summary>
/// Cleans up after a commit too large for one batch. Such a commit writes an "intent" row and then its parts, and they are left
/// behind if its instance dies.
/// </summary>
internal static class AbandonedIntents
{
    /// <summary>Far longer than a commit may take.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromHours(1);

    public static async Task ClearAsync(Session session, CancellationToken cancellationToken)
    {
        var ledger = session.Ledger;
        var cutoff = (session.Engine.Time.GetUtcNow() - Grace).ToUnixTimeMilliseconds();
        var old = ledger.ScanAsync<long>(RowKeys.IntentPrefix, cancellationToken).Where(intent => intent.Value < cutoff);
        await foreach (var intent in old.ConfigureAwait(false))
        {
            // Rewriting the intent changes its ETag, which the commit needs, so the commit can no longer happen. The intent is
            // deleted after its parts, so that a clean-up which is cut short is found again.
            if (await ledger.TrySwapAsync(intent.Key, intent.Value, intent.ETag).ConfigureAwait(false) is { } fenced)
            {
                await DeletePartsAsync(session, fenced, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Each batch rewrites the intent, so that it fails if the writer has come back and staged its parts anew.</summary>
    private static async Task DeletePartsAsync(Session session, LedgerRow<long> intent, CancellationToken cancellationToken)
    {
        const int PartsAtOnce = 8;
        var partition = session.Workspace.Storage.Partition;
        var parts = KeyRange.StartingWith(RowKeys.Parts(intent.Key[RowKeys.IntentPrefix.Length..]));
        for (var etag = intent.ETag; etag is not null;)
        {
            var page = await partition.ScanAsync(parts, PartsAtOnce, session.Cost, cancellationToken).ConfigureAwait(false);
            var guard = page.HasMore
                ? RowWrite.Replace(intent.Key, Ledger.Encode(intent.Value), etag)
                : RowWrite.Delete(intent.Key, etag);
            etag = (await partition.WriteAsync([guard, .. page.Rows.Select(part => RowWrite.Delete(part.Key))], session.Cost)
                .ConfigureAwait(false)).ETag;
        }
    }
}
