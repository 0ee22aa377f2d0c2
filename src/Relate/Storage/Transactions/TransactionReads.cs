using System.Runtime.CompilerServices;

namespace Relate.Storage;

/// <summary>Reads that take more than one storage call.</summary>
internal static class TransactionReads
{
    /// <summary>Every row of a range, a page at a time.</summary>
    public static async IAsyncEnumerable<KeyedValue> ScanAllAsync(
        this Transaction transaction, KeyRange range, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        for (KeyRange? rest = range; rest is not null;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var page = await transaction.ScanAsync(rest.Value, TableLimits.PageRows).ConfigureAwait(false);
            foreach (var row in page.Rows)
            {
                yield return row;
            }

            rest = page.Rest;
        }
    }

    /// <summary>Makes one read for each item, <see cref="Transaction.ReadWidth"/> at a time, and keeps their order.</summary>
    public static async ValueTask<TResult[]> ReadEachAsync<TItem, TResult>(
        this IReadOnlyList<TItem> items, Func<TItem, ValueTask<TResult>> read)
    {
        if (items is [var only])
        {
            return [await read(only).ConfigureAwait(false)];
        }

        var results = new TResult[items.Count];
        var next = -1;
        await Task.WhenAll(Enumerable.Range(0, Math.Min(items.Count, Transaction.ReadWidth)).Select(_ => WorkAsync()))
            .ConfigureAwait(false);
        return results;

        async Task WorkAsync()
        {
            try
            {
                for (int index; (index = Interlocked.Increment(ref next)) < items.Count;)
                {
                    results[index] = await read(items[index]).ConfigureAwait(false);
                }
            }
            catch
            {
                Interlocked.Exchange(ref next, items.Count);
                throw;
            }
        }
    }
}
