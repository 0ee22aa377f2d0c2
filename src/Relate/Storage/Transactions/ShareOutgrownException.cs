namespace Relate.Storage;

/// <summary>
/// Ends a transaction that needs more memory than is free. The session releases its memory, waits, and runs it again. If
/// transactions kept their memory while they waited, each could be waiting for what another holds.
/// </summary>
internal sealed class ShareOutgrownException(long bytes) : Exception("The transaction has to wait for memory.")
{
    /// <summary>How much it had read and written.</summary>
    public long Bytes => bytes;
}
