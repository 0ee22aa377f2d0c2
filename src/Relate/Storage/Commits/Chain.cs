namespace Relate.Storage;

/// <summary>
/// Transactions that ran one after another, each seeing the writes of those before it. They commit together or not at all, and
/// only if all that any of them read still holds. So a chain is as serializable as one transaction that did all their work.
/// </summary>
internal sealed class Chain
{
    /// <summary>Those who change only one row never fill a batch, and the first of them must not wait for ever.</summary>
    private const int MaxMembers = 128;

    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<CommitRequest> members = [];

    /// <summary>The records that a member with a tag has changed.</summary>
    private readonly HashSet<string> watched = [];
    private long bytes;

    /// <summary>What the members have written, each row from its first old value to its last new one.</summary>
    public WriteSet Writes { get; } = new();

    public bool IsEmpty => members.Count == 0;

    /// <summary>Completes when the chain has been committed or given up.</summary>
    public Task Ended => ended.Task;

    /// <summary>Whether a transaction that makes these changes can be the next member. The first always can.</summary>
    public bool Admits(CommitRequest request)
    {
        var logged = request.Logged.Single();
        var added = logged.Changes.Count(change => Writes.Find(change.Key) is null);
        return IsEmpty
            || (members.Count < MaxMembers
                && bytes + request.Bytes <= CommitGroup.MaxBytes
                && Writes.ToList().Count + added <= CommitGroup.MaxRows
                && !WouldMergeEvents(logged));
    }

    public void Add(CommitRequest request)
    {
        var logged = request.Logged.Single();
        members.Add(request);
        bytes += request.Bytes;
        foreach (var change in logged.Changes)
        {
            Writes.Write(change.Key, change.Before, change.After);
        }

        watched.UnionWith(logged.Tags.Count > 0 ? RecordsIn(logged) : []);
    }

    /// <summary>A commit changes a row once, so a row that several members wrote is logged under the first of them.</summary>
    public CommitRequest ToRequest()
    {
        var unclaimed = Writes.ToList().ToDictionary(change => change.Key);
        var logged = members.Select(member => member.Logged.Single())
            .Select(own => own with { Changes = [.. own.Changes.Select(Claim).OfType<RowChange>()] })
            .Where((own, position) => position == 0 || own.Changes.Count > 0 || own.Tags.Count > 0);
        return new CommitRequest([.. members.SelectMany(member => member.Transactions)], [.. logged]);

        RowChange? Claim(RowChange change) => unclaimed.Remove(change.Key, out var net) ? net : null;
    }

    /// <summary>Gives each member the outcome of the chain's commit.</summary>
    public void Complete(bool committed, bool goesAlone)
    {
        foreach (var member in members)
        {
            member.GoesAlone = goesAlone;
            member.Complete(committed);
        }

        ended.SetResult();
    }

    public void Fail(Exception error)
    {
        members.ForEach(member => member.Fail(error));
        ended.SetResult();
    }

    private static IEnumerable<string> RecordsIn(LoggedTransaction logged) =>
        logged.Changes.Select(change => change.Key).Where(key => key.StartsWith(RowKeys.RecordPrefix, StringComparison.Ordinal));

    /// <summary>
    /// A tag says that a hook or a webhook will be told of the transaction's changes. Each of those must reach the log as it
    /// was made, so no other member may write the same record.
    /// </summary>
    private bool WouldMergeEvents(LoggedTransaction logged) =>
        RecordsIn(logged).Any(key => logged.Tags.Count > 0 ? Writes.Find(key) is not null : watched.Contains(key));
}
