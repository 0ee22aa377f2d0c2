using Relate.Model;
using Relate.Storage;

namespace Relate.Engine;

/// <summary>Sorts in memory: keeps the first <paramref name="wanted"/> records offered, each once. It is thread-safe.</summary>
internal sealed class FirstRecords(Query query, int wanted)
{
    /// <summary>Past this, as under a large offset, only positions are kept and the page's records are read again.</summary>
    private const int MaxKeptBytes = 16 * 1024 * 1024;

    private readonly Lock gate = new();
    private readonly SortedSet<Entry> entries =
        new(Comparer<Entry>.Create((x, y) => query.Order.Compare(x.Position, y.Position)));

    private long keptBytes;
    private long sortedText;

    /// <summary>Null until the texts being sorted outgrow a page's bytes. Then it is how many records fit.</summary>
    private int? fitting;

    private int Capacity => fitting ?? wanted;

    /// <exception cref="LimitExceededException">The texts of the records to skip are too long to hold.</exception>
    public void Offer(Position position, StoredRecord record)
    {
        lock (gate)
        {
            if (entries.Count == Capacity && query.Order.Compare(position, entries.Max.Position) >= 0)
            {
                return;
            }

            var entry = new Entry(position, keptBytes < MaxKeptBytes ? record : null);
            if (entries.Add(entry))
            {
                keptBytes += entry.Bytes;
                sortedText += entry.TextLength;
            }

            if (entries.Count > Capacity)
            {
                DropLast();
            }

            while (sortedText > query.MaxBytes && entries.Count > 1)
            {
                DropLast();
                fitting = entries.Count > query.Offset ? entries.Count : throw TooMuchToSkip();
            }
        }
    }

    public async ValueTask<PageBuilder> TakeAsync(TableView table)
    {
        var page = new PageBuilder(query);
        foreach (var some in entries.Skip(query.Offset).Chunk(Transaction.ReadWidth))
        {
            var records = await some.ReadEachAsync(RecordOfAsync).ConfigureAwait(false);
            if (!records.OfType<StoredRecord>().All(page.TryAdd))
            {
                break;
            }
        }

        page.HasMore |= fitting is not null && page.Records.Count > 0;
        return page;

        ValueTask<StoredRecord?> RecordOfAsync(Entry entry) =>
            entry.Record is null ? table.FindInFamilyAsync(query.Schema, entry.Position.Id) : new(entry.Record);
    }

    private LimitExceededException TooMuchToSkip() => new(
        nameof(RelateLimits.MaxReplyBytes),
        $"The texts to sort take more than {query.MaxBytes} bytes before this offset. Page with a cursor instead",
        "offset");

    private void DropLast()
    {
        var last = entries.Max;
        keptBytes -= last.Bytes;
        sortedText -= last.TextLength;
        entries.Remove(last);
    }

    private readonly record struct Entry(Position Position, StoredRecord? Record)
    {
        public int Bytes => Record?.Json.Length ?? 0;

        public int TextLength => Position.Values.Sum(value => value.TextLength);
    }
}
