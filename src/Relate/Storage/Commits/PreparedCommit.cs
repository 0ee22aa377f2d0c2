namespace Relate.Storage;

/// <summary>A log entry made ready to send, whichever sequence number it turns out to get.</summary>
internal sealed class PreparedCommit(LogEntry entry)
{
    private string? intentETag;
    private int parts;

    public LogEntry Entry => entry;

    private byte[] Json => field ??= LogFormat.Write(entry);

    /// <summary>
    /// Stores an entry that is too long for one log row as several part rows, after an intent row that announces them. The commit
    /// deletes the intent row under its ETag. Housekeeping changes that row before it deletes abandoned parts, so a commit whose
    /// parts are being deleted is refused.
    /// </summary>
    public async ValueTask StageAsync(Partition partition, StorageCost cost)
    {
        if (Json.Length <= TableLimits.ValueBytes || intentETag is not null)
        {
            return;
        }

        var intent = JsonText.Write(entry.At, static (writer, at) => writer.WriteNumberValue(at.ToUnixTimeMilliseconds()));
        var etag = (await partition.WriteAsync([RowWrite.Put(RowKeys.Intent(entry.Id), intent)], cost).ConfigureAwait(false))
            .ETag;
        parts = 0;
        foreach (var part in Utf8Chunks.Split(Json, TableLimits.ValueBytes))
        {
            await partition.WriteAsync([RowWrite.Put(RowKeys.Part(entry.Id, parts++), part)], cost).ConfigureAwait(false);
        }

        intentETag = etag;
    }

    /// <summary>Makes the next try store its intent again.</summary>
    public void Unstage() => intentETag = null;

    /// <summary>
    /// The batch whose success makes the commit final. If the rows do not fit in it, it marks the head as pending, and
    /// <see cref="PendingCommits"/> writes them afterwards.
    /// </summary>
    public (Head Head, List<RowWrite> Batch) BatchAfter(KnownHead known)
    {
        var head = known.Position.Head.After(entry);
        var logRow = parts == 0 ? Json : LogFormat.Write(new LogHeader(entry.Id, entry.At, parts));
        List<RowWrite> batch = [WriteOf(head), RowWrite.Insert(RowKeys.Log(head.Sequence), logRow)];
        if (parts == 0 && CommitBatch.Fill(batch, entry.Changes) == entry.Changes.Length)
        {
            return (head, batch);
        }

        head = head with { Pending = 0 };
        batch = [WriteOf(head), batch[1]];
        if (intentETag is not null)
        {
            batch.Add(RowWrite.Delete(RowKeys.Intent(entry.Id), intentETag));
        }

        return (head, batch);

        RowWrite WriteOf(Head value) => known.ETag is null
            ? RowWrite.Insert(RowKeys.Head, value.ToJson())
            : RowWrite.Replace(RowKeys.Head, value.ToJson(), known.ETag);
    }
}
