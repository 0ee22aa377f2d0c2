namespace Relate.Storage;

/// <summary>Counts the storage calls that a request made or waited for, and the rows that they read.</summary>
internal sealed class StorageCost
{
    private int calls;
    private int rows;

    public int Calls => calls;

    public int Rows => rows;

    /// <summary>
    /// When the request arrived, by <see cref="System.Diagnostics.Stopwatch"/>. A request that is served wholly from the cache
    /// need not read the head if another request has read it since then.
    /// </summary>
    public long? ArrivedAt { get; set; }

    public void Add(int callCount, int rowCount)
    {
        Interlocked.Add(ref calls, callCount);
        Interlocked.Add(ref rows, rowCount);
    }

    public void Add(StorageCost other) => Add(other.Calls, other.Rows);
}
