namespace Relate;

/// <summary>The change feed cannot go on from a token, so its reader must start again with none.</summary>
internal sealed class SyncExpiredException(string cause)
    : RelateException("SYNC_EXPIRED", $"{cause} Start again without a token, and drop whatever that does not bring back.");
