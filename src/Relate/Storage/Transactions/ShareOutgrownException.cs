namespace Relate.Storage;

/// <summary>
/// Ends a transaction that needs more memory than is free, so that it can wait with nothing in hand and then run again.
/// Transactions that waited where they stood could each hold what the others need.
/// </summary>
internal sealed class ShareOutgrownException(long bytes) : Exception("The transaction has to wait for memory.")
{
    /// <summary>How much it had read and written.</summary>
    public long Bytes => bytes;
}
