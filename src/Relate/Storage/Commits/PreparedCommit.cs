using Relate.Json;

namespace Relate.Storage;

/// <summary>A log entry made ready to send, whichever sequence number it turns out to get.</summary>
internal sealed class PreparedCommit(LogEntry entry)
{
    private readonly byte[] json = LogFormat.Write(entry);
    private string? intentETag;
    private int parts;

    public LogEntry Entry => entry;

    /// <summary>
    /// Stores an entry that is too long for its log row as parts, under an intent row. The commit deletes the intent row
    /// by its ETag, so whoever clears away an abandoned intent first changes that row, and can then never race the commit.
    /// </summary>
    public async ValueTask StageAsync(Partition partition, StorageCost cost)
    {
        if (json.Length <= TableLimits.ValueBytes || intentETag is not null)
        {
            return;
        }

        var intent = JsonText.Write(entry.At, static (writer, at) => writer.WriteNumberValue(at.ToUnixTimeMilliseconds()));
        var etag = (await partition.WriteAsync([RowWrite.Put(RowKeys.Intent(entry.Id), intent)], cost).ConfigureAwait(false))
            .ETag;
        parts = 0;
        foreach (var part in Utf8Chunks.Split(json, TableLimits.ValueBytes))
        {
            await partition.WriteAsync([RowWrite.Put(RowKeys.Part(entry.Id, parts++), part)], cost).ConfigureAwait(false);
        }

        intentETag = etag;
    }

    /// <summary>Makes the next try store its intent again.</summary>
    public void Unstage() => intentETag = null;

    /// <summary>
    /// The batch that is the commit point. If the rows do not fit in it, it marks the head as pending instead, and they
    /// follow in steps.
    /// </summary>
    public (Head Head, List<RowWrite> Batch) BatchAfter(KnownHead known)
    {
        var head = known.Position.Head.After(entry);
        var headJson = head.ToJson();
        var fits = parts == 0 && entry.Changes.Length <= CommitGroup.MaxRows && BytesWith(headJson) <= TableLimits.BatchBytes;
        if (!fits)
        {
            head = head with { Pending = 0 };
            headJson = head.ToJson();
        }

        var logRow = parts == 0 ? json : LogFormat.Write(new LogHeader(entry.Id, entry.At, parts));
        List<RowWrite> batch =
        [
            known.ETag is null ? RowWrite.Insert(RowKeys.Head, headJson) : RowWrite.Replace(RowKeys.Head, headJson, known.ETag),
            RowWrite.Insert(RowKeys.Log(head.Sequence), logRow),
        ];
        if (intentETag is not null)
        {
            batch.Add(RowWrite.Delete(RowKeys.Intent(entry.Id), intentETag));
        }

        foreach (var change in fits ? entry.Changes : [])
        {
            batch.Add(change.ToWrite());
        }

        return (head, batch);
    }

    private long BytesWith(byte[] headJson)
    {
        long bytes = headJson.Length + json.Length;
        foreach (var change in entry.Changes)
        {
            bytes += change.After?.Length ?? 0;
        }

        return bytes;
    }
}
