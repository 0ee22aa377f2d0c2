namespace Relate.Storage;

/// <summary>
/// Counts the bytes that a transaction has read and written against its request's share of memory. That overestimates, since a
/// scan keeps few of its rows. It is a struct so that a small transaction allocates nothing for it.
/// </summary>
internal struct Footprint
{
    /// <summary>About what the objects around one row take.</summary>
    private const int RowOverhead = 64;

    private long bytes;
    private volatile bool isOutgrown;

    /// <summary>Null for work that nothing bounds but the limits on one transaction.</summary>
    public IMemoryShare? Share { get; set; }

    public static long Of(string key, byte[]? value) => RowOverhead + key.Length + (value?.Length ?? 0);

    public void Add(KeyedValue[] rows)
    {
        var size = 0L;
        foreach (var row in rows)
        {
            size += Of(row.Key, row.Value);
        }

        Add(size);
    }

    /// <exception cref="ShareOutgrownException">There is no memory for this much.</exception>
    public void Add(long size)
    {
        if (Share is not null && Interlocked.Add(ref bytes, size) is > IMemoryShare.FreeBytes and var total)
        {
            isOutgrown = isOutgrown || !Share.TryCover(total);
            ThrowIfOutgrown();
        }
    }

    /// <summary>
    /// Checked again before the commit, because a hook may have caught the exception and left its work half done.
    /// </summary>
    public readonly void ThrowIfOutgrown()
    {
        if (isOutgrown)
        {
            throw new ShareOutgrownException(bytes);
        }
    }
}
