using System.Collections.Concurrent;
using Relate.Engine;
using Relate.Model;

namespace Relate.Expanding;

/// <summary>Reads the related records of one request, each once, and stops as soon as they are too many or too large.</summary>
internal sealed class RelatedReader(UnitOfWork work)
{
    private readonly ConcurrentDictionary<(RecordKey Key, bool IsLabelled), Lazy<Task<StoredRecord?>>> found = [];
    private long records;
    private long bytes;
    private long takenBytes;

    /// <summary>How many records one relation of one record may bring along.</summary>
    public int Breadth => work.Limits.MaxExpandBreadth;

    /// <param name="key">The record.</param>
    /// <param name="isLabelled">True to have its <c>_object</c>, even if that is in no family.</param>
    /// <returns>Null unless it exists and the caller may get it.</returns>
    public Task<StoredRecord?> FindAsync(RecordKey key, bool isLabelled) =>
        found.GetOrAdd((key, isLabelled), wanted => new(() => ReadAsync(wanted.Key, wanted.IsLabelled))).Value;

    /// <returns>The id and name of a user or key, or null if there is none.</returns>
    public Task<StoredRecord?> FindUserAsync(string id) =>
        found.GetOrAdd((new RecordKey(UserType.Shown.Name, id), false), wanted => new(() => ReadUserAsync(wanted.Key.Id))).Value;

    /// <summary>A page of users' records as the caller may list them, or of the engine's own as they are.</summary>
    public async ValueTask<RecordPage> PageAsync(Query query)
    {
        // Many pages are read at once, so their size is checked record by record. It is halved because a query may read records
        // by one plan, give that up, and read them again by another.
        query = query with { OnTaken = record => CheckSize(Interlocked.Add(ref takenBytes, record.Json.Length) / 2) };
        var page = query.Schema.IsSystem
            ? await work.SystemRecords.PageAsync(query).ConfigureAwait(false)
            : await work.Reader.PageAsync(query).ConfigureAwait(false);
        Charge(page.Records.Count, page.Records.Sum(record => (long)record.Json.Length));
        return page;
    }

    public void CheckSize(long size)
    {
        if (size > work.Limits.MaxExpandBytes)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxExpandBytes),
                $"The expanded records take more than {work.Limits.MaxExpandBytes} bytes. Ask for a smaller page, or expand less",
                Projection.ExpandParameter);
        }
    }

    private async Task<StoredRecord?> ReadAsync(RecordKey key, bool isLabelled)
    {
        var schema = work.Schema.FindObject(key.Object)!;
        var record = work.Access.Reach(schema, Operation.Get) is null
            ? null
            : await work.Reader.FindAsync(schema, key.Id).ConfigureAwait(false);
        Charge(1, record?.Json.Length ?? 0);
        return isLabelled ? record?.Labelled(record.ObjectName!) : record;
    }

    private async Task<StoredRecord?> ReadUserAsync(string id)
    {
        var user = await UserNames.FindAsync(work, id).ConfigureAwait(false);
        Charge(1, user?.Json.Length ?? 0);
        return user;
    }

    /// <summary>A read that finds nothing counts as one record, or there would be no bound on such reads.</summary>
    private void Charge(int count, long size)
    {
        if (Interlocked.Add(ref records, Math.Max(1, count)) > work.Limits.MaxExpandRecords)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxExpandRecords),
                $"This reads over {work.Limits.MaxExpandRecords} related records. Ask for a smaller page, or expand less",
                Projection.ExpandParameter);
        }

        CheckSize(Interlocked.Add(ref bytes, size));
    }
}
