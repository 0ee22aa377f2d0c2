namespace Relate.Sync;

/// <summary>
/// How far a reader has come, both through the log and through the first download of all records. For example, they may have
/// the deals up to id 42, as of commit 900. A page first brings those up to date from the log, and only then goes on with the
/// download, so nothing is missed, repeated or out of order.
/// </summary>
/// <param name="Sequence">The last commit that has been passed whole.</param>
/// <param name="Rows">How many rows of the next commit have been passed.</param>
/// <param name="Source">The index of the source whose current records are being read, or <see cref="AllSources"/>.</param>
/// <param name="LastId">The last record given from that source, or empty before the first.</param>
internal readonly record struct FeedPosition(long Sequence, int Rows = 0, int Source = 0, string LastId = "")
{
    public const int AllSources = ushort.MaxValue;

    public bool HasAllRecords => Source == AllSources;

    /// <summary>Whether the first download has passed this record, so that the reader needs its changes from the log.</summary>
    public bool Covers(int source, string id) => source < Source || (source == Source && string.CompareOrdinal(id, LastId) <= 0);

    public bool IsCaughtUpWith(long sequence) => HasAllRecords && Sequence == sequence;
}
