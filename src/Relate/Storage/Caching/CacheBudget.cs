namespace Relate.Storage;

/// <summary>Something cached, which can take itself out of its cache.</summary>
internal abstract class CacheItem
{
    protected CacheItem(long bytes)
    {
        Bytes = bytes;
        Node = new LinkedListNode<CacheItem>(this);
    }

    public long Bytes { get; }

    public LinkedListNode<CacheItem> Node { get; }

    public abstract void Evict();
}

/// <summary>Keeps the caches of all workspaces within one size together, by evicting what was used least recently.</summary>
internal sealed class CacheBudget(long maxBytes)
{
    private readonly LinkedList<CacheItem> items = [];

    /// <summary>
    /// Hashes of the items that <see cref="IsWorthRoom"/> refused lately. A collision costs only one more read.
    /// </summary>
    private readonly int[] turnedAway = new int[1024];

    /// <summary>Guards this budget and every cache that draws on it, since an eviction can fall on any of them.</summary>
    public Lock Gate { get; } = new();

    public long UsedBytes { get; private set; }

    /// <summary>One item may not push out most of the others.</summary>
    public bool Admits(long bytes) => bytes <= maxBytes / 8;

    /// <summary>A full cache takes an item only the second time that it is offered, so a one-off scan evicts nothing.</summary>
    public bool IsWorthRoom(int hash, long bytes)
    {
        var slot = (uint)hash % turnedAway.Length;
        if (UsedBytes + bytes <= maxBytes || turnedAway[slot] == hash)
        {
            return true;
        }

        turnedAway[slot] = hash;
        return false;
    }

    public void Add(CacheItem item)
    {
        items.AddLast(item.Node);
        UsedBytes += item.Bytes;
        while (UsedBytes > maxBytes)
        {
            items.First!.Value.Evict();
        }
    }

    public void Touch(CacheItem item)
    {
        items.Remove(item.Node);
        items.AddLast(item.Node);
    }

    public void Remove(CacheItem item)
    {
        items.Remove(item.Node);
        UsedBytes -= item.Bytes;
    }
}
