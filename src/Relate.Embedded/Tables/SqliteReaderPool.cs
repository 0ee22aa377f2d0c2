namespace Relate.Embedded;

/// <summary>A fixed number of readers, opened on demand. Reads are synchronous, so a plain lock reserves a reader.</summary>
internal sealed class SqliteReaderPool(string path, TimeSpan patience) : IDisposable
{
    private readonly Slot[] slots =
        [.. Enumerable.Range(0, Math.Clamp(2 * Environment.ProcessorCount, 4, 16)).Select(_ => new Slot())];

    private volatile bool disposed;

    public TResult Read<TArguments, TResult>(TArguments arguments, Func<SqliteReader, TArguments, TResult> read)
    {
        var slot = Enter();
        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            return read(slot.Reader ??= new SqliteReader(path, patience), arguments);
        }
        finally
        {
            slot.Gate.Exit();
        }
    }

    public void Dispose()
    {
        disposed = true;
        foreach (var slot in slots)
        {
            lock (slot.Gate)
            {
                slot.Reader?.Dispose();
            }
        }
    }

    private Slot Enter()
    {
        foreach (var slot in slots)
        {
            if (slot.Gate.TryEnter())
            {
                return slot;
            }
        }

        var taken = slots[Environment.CurrentManagedThreadId % slots.Length];
        taken.Gate.Enter();
        return taken;
    }

    private sealed class Slot
    {
        public Lock Gate { get; } = new();

        public SqliteReader? Reader { get; set; }
    }
}
