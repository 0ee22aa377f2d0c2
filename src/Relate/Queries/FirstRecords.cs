using Relate.Engine;
using Relate.Families;
using Relate.Records;
using Relate.Schema;
using Relate.Storage;

namespace Relate.Queries;

/// <summary>Keeps the first so many of the records that it is offered, each once. Several sources may offer at a time.</summary>
internal sealed class FirstRecords(Ordering order, int capacity)
{
    /// <summary>Past this, as under a large offset, only positions are kept and the page's records are read again.</summary>
    private const int MaxKeptBytes = 16 * 1024 * 1024;

    private readonly Lock gate = new();
    private readonly SortedSet<Entry> entries = new(Comparer<Entry>.Create((x, y) => order.Compare(x.Position, y.Position)));
    private long keptBytes;

    public void Offer(Position position, StoredRecord record)
    {
        lock (gate)
        {
            if (entries.Count == capacity && order.Compare(position, entries.Max.Position) >= 0)
            {
                return;
            }

            var entry = new Entry(position, keptBytes < MaxKeptBytes ? record : null);
            keptBytes += entries.Add(entry) ? entry.Bytes : 0;
            if (entries.Count > capacity)
            {
                keptBytes -= entries.Max.Bytes;
                entries.Remove(entries.Max);
            }
        }
    }

    public async ValueTask<List<StoredRecord>> TakeAsync(UnitOfWork work, ObjectSchema schema, int skip)
    {
        var records = await entries.Skip(skip).ToList()
            .ReadEachAsync(entry => entry.Record is null ? work.FindInFamilyAsync(schema, entry.Position.Id) : new(entry.Record))
            .ConfigureAwait(false);
        return [.. records.OfType<StoredRecord>()];
    }

    private readonly record struct Entry(Position Position, StoredRecord? Record)
    {
        public int Bytes => Record?.Json.Length ?? 0;
    }
}
