using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Blobs;

/// <summary>Deletes the blobs that no record has referred to for a day, and the bytes that a failed upload left behind.</summary>
internal sealed class BlobCollector(IBlobStore store, TimeProvider time)
{
    /// <summary>Time to attach an upload to a record, or to move a file from one record to another.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromDays(1);

    /// <summary>Deleting a blob also deletes its upload and an index row, and one step should fit one batch.</summary>
    private const int BlobsInAStep = 25;

    /// <summary>The row that holds the hash prefix which a pass has reached, so that one cut short can resume.</summary>
    public const string ProgressKey = "blobs!collecting";
    private const int MostBlobsInAShard = 100;

    public async Task RunAsync(Session session, CancellationToken cancellationToken)
    {
        var count = await session
            .ReadAsync(work => ValueTask.FromResult(work.Transaction.Count(StoredBlob.Schema.Name)), cancellationToken)
            .ConfigureAwait(false);
        var reached = await session.Ledger.GetAsync<string>(ProgressKey, cancellationToken).ConfigureAwait(false);
        foreach (var shard in Shards(count).Where(shard => string.CompareOrdinal(shard + '~', reached?.Value) > 0))
        {
            if (shard.Length > 0)
            {
                await session.Ledger.PutAsync(ProgressKey, shard).ConfigureAwait(false);
            }

            await DeleteUnusedAsync(session, shard, cancellationToken).ConfigureAwait(false);
            await DeleteStraysAsync(session, shard, cancellationToken).ConfigureAwait(false);
        }

        await session.Ledger.TryWriteAsync(RowWrite.Delete(ProgressKey)).ConfigureAwait(false);
    }

    /// <summary>Hash prefixes that split the blobs into small groups: 0 to f for 1,000 blobs, 00 to ff for 10,000.</summary>
    private static IEnumerable<string> Shards(long blobs) =>
        blobs <= MostBlobsInAShard
            ? [""]
            : Shards(blobs / 16).SelectMany(_ => "0123456789abcdef", (start, digit) => start + digit);

    private async Task DeleteUnusedAsync(Session session, string shard, CancellationToken cancellationToken)
    {
        var folder = StoredBlob.Folder(session.WorkspaceName);
        for (KeyRange? rest = KeyRange.StartingWith(RowKeys.Record(StoredBlob.Schema.Name, shard)); rest is { } range;)
        {
            (rest, var freed) = await session.WriteAsync(work => StepAsync(work, range), cancellationToken).ConfigureAwait(false);
            await DeleteFilesAsync(folder, freed, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task DeleteStraysAsync(Session session, string shard, CancellationToken cancellationToken)
    {
        var folder = StoredBlob.Folder(session.WorkspaceName);
        var old = store.ListAsync(folder + shard, cancellationToken)
            .Where(entry => entry.LastModified + Grace <= time.GetUtcNow());
        await foreach (var files in old.Select(entry => entry.Name[folder.Length..]).Chunk(BlobsInAStep).ConfigureAwait(false))
        {
            var strays = await session.ReadAsync(work => FindStraysAsync(work.SystemRecords, files), cancellationToken)
                .ConfigureAwait(false);
            await DeleteFilesAsync(folder, strays, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task DeleteFilesAsync(string folder, IEnumerable<string> files, CancellationToken cancellationToken)
    {
        foreach (var file in files)
        {
            await store.DeleteAsync(folder + file, cancellationToken).ConfigureAwait(false);
        }
    }

    private static async ValueTask<(KeyRange? Next, List<string> Freed)> StepAsync(UnitOfWork work, KeyRange range)
    {
        var page = await work.Transaction.ScanAsync(range, BlobsInAStep).ConfigureAwait(false);
        var records = page.Rows.Select(row => new StoredRecord(row.Value)).ToList();
        var used = await records.ReadEachAsync(record => IsUsedAsync(work, record.Id)).ConfigureAwait(false);

        var freed = new List<string>();
        foreach (var (record, isUsed) in records.Zip(used))
        {
            var unusedSince = record[StoredBlob.UnusedSinceField] is { IsMissing: false } since ? since.Date : work.Now;
            if (!isUsed && unusedSince + Grace <= work.Now)
            {
                await work.SystemRecords.DeleteAsync(StoredBlob.Schema, record).ConfigureAwait(false);
                freed.Add(new StoredBlob(record).File);
            }
            else
            {
                var draft = new RecordDraft(StoredBlob.Schema, record);
                draft[StoredBlob.UnusedSinceField] = isUsed ? Value.Missing : unusedSince;
                await work.SystemRecords.PutAsync(draft).ConfigureAwait(false);
            }
        }

        return (page.Rest, freed);
    }

    /// <summary>Goes by the stored schema, so that an instance on an older one keeps what only the newer one refers to.</summary>
    private static ValueTask<bool> IsUsedAsync(UnitOfWork work, string hash)
    {
        var searches = from stored in work.Catalog.Stored.Objects.Values
                       from attribute in stored.Schema.Blobs
                       select work.UncheckedRows.MatchAsync(stored.Schema, Filter.Equal(attribute, hash));
        return searches.ToAsyncEnumerable().SelectMany(records => records).AnyAsync();
    }

    private static async ValueTask<string[]> FindStraysAsync(SystemRecords known, string[] files)
    {
        var records = await files.ReadEachAsync(file => known.FindAsync(StoredBlob.Schema, StoredBlob.HashOf(file)))
            .ConfigureAwait(false);
        return [.. files.Where((file, index) => records[index] is not { } record || new StoredBlob(record).File != file)];
    }
}
