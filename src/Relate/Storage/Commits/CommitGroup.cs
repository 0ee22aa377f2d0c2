namespace Relate.Storage;

/// <summary>Chooses the waiting transactions that go into the next commit.</summary>
internal static class CommitGroup
{
    /// <summary>A batch less the head and the log row.</summary>
    public const int MaxRows = TableLimits.BatchRows - 2;

    /// <summary>
    /// The rows for one step of bulk work, such as an index build. It leaves room in the batch to store progress.
    /// </summary>
    public const int RowsInAStep = MaxRows - 8;

    /// <summary>Leaves room for the head, and for the error in <see cref="CommitRequest.Bytes"/>.</summary>
    public const int MaxBytes = TableLimits.BatchBytes * 3 / 4;

    /// <summary>
    /// Takes transactions in order until one does not fit; the first is taken whatever its size. A transaction that read
    /// something which has changed since is taken off the queue and told to run again.
    /// </summary>
    public static List<CommitRequest> Pack(List<Waiter> queue)
    {
        var group = new List<CommitRequest>();
        var written = new List<string>();
        var bytes = 0L;
        foreach (var request in queue.OfType<CommitRequest>())
        {
            if (request.IsStale)
            {
                request.Complete(committed: false);
                continue;
            }

            var fits = written.Count + request.Rows <= MaxRows && bytes + request.Bytes <= MaxBytes;
            if (group is [var first, ..] && (!fits || first.GoesAlone || request.GoesAlone))
            {
                break;
            }

            // The group commits as if one after another, so none may have read what an earlier one writes.
            if (!written.Exists(request.HasRead))
            {
                group.Add(request);
                written.AddRange(request.Logged.SelectMany(logged => logged.Changes, (_, change) => change.Key));
                bytes += request.Bytes;
            }

            // A recount replaces the head's count, and would hide what a later transaction adds to it.
            if (request.Logged.Any(logged => logged.Recounts.Count > 0))
            {
                break;
            }
        }

        queue.RemoveAll(waiter => waiter is CommitRequest { Outcome.IsCompleted: true });
        return group;
    }
}
