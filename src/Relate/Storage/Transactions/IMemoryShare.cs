namespace Relate.Storage;

/// <summary>One request's part of the memory that a host has for the requests under way.</summary>
internal interface IMemoryShare
{
    /// <summary>A transaction that reads and writes no more than this needs no share, and so never waits.</summary>
    const int FreeBytes = 128 * 1024;

    /// <summary>Once set, the request is never refused for want of memory, which would leave its work half done.</summary>
    bool HasWritten { get; set; }

    /// <summary>Grows the share to suit a transaction with this many bytes of rows, if that needs no wait.</summary>
    bool TryCover(long bytes);

    /// <summary>Gives up the share and waits for a larger one, with room for the transaction to grow further.</summary>
    ValueTask CoverAsync(long bytes, CancellationToken cancellationToken);

    /// <summary>Gives up the share. The request must have let go of what its transactions read.</summary>
    void Release();

    /// <summary>Waits for the memory to parse an input of this size.</summary>
    ValueTask<IDisposable> AdmitInputAsync(long bytes, CancellationToken cancellationToken);
}
