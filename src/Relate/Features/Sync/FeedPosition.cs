namespace Relate.Sync;

/// <summary>
/// What a reader holds: every record up to a place in the order of sources and ids, each as it was at a place in the log.
/// A page first moves along the log and only then on through the records, so nothing is missed, repeated or out of order.
/// </summary>
/// <param name="Sequence">The last commit that has been passed whole.</param>
/// <param name="Rows">How many rows of the next commit have been passed.</param>
/// <param name="Source">The index of the source whose current records are being read, or <see cref="AllSources"/>.</param>
/// <param name="LastId">The last record given from that source, or empty before the first.</param>
internal readonly record struct FeedPosition(long Sequence, int Rows = 0, int Source = 0, string LastId = "")
{
    public const int AllSources = ushort.MaxValue;

    public bool HasAllRecords => Source == AllSources;

    /// <summary>Whether the reader has been given this record's place, and so needs its changes.</summary>
    public bool Covers(int source, string id) => source < Source || (source == Source && string.CompareOrdinal(id, LastId) <= 0);

    public bool IsCaughtUpWith(long sequence) => HasAllRecords && Sequence == sequence;
}
