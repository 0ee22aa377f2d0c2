using Relate.Storage;

namespace Relate.Engine;

/// <summary>
/// Merges sources that are each in the query's order. A page of 100 issues from 50 projects so reads a few rows of each project,
/// and more only of those that fill the page.
/// </summary>
internal static class MergedSources
{
    /// <param name="reader">Reads the rows.</param>
    /// <param name="sources">Each is exactly in <paramref name="order"/>. A record may be in several.</param>
    /// <param name="order">It has no paths.</param>
    /// <param name="wanted">How many records are likely to be taken.</param>
    public static async IAsyncEnumerable<Hit> ReadAsync(
        SourceReader reader, IReadOnlyList<Source> sources, Ordering order, int wanted)
    {
        var share = (int)Math.Min((2L * wanted / sources.Count) + 1, wanted);
        var streams = sources.Select(source => reader.ReadAsync(source, share).GetAsyncEnumerator()).ToList();
        var hasFirst = await streams.ReadEachAsync(stream => stream.MoveNextAsync()).ConfigureAwait(false);
        var heads = new PriorityQueue<IAsyncEnumerator<Hit>, Position>(
            streams.Where((_, index) => hasFirst[index]).Select(stream => (stream, order.PositionOf(stream.Current.Record))),
            order);
        string? lastId = null;
        while (!reader.IsExhausted && heads.TryDequeue(out var stream, out var position))
        {
            if (position.Id != lastId)
            {
                lastId = position.Id;
                yield return stream.Current;
            }

            if (await stream.MoveNextAsync().ConfigureAwait(false))
            {
                heads.Enqueue(stream, order.PositionOf(stream.Current.Record));
            }
        }
    }
}
