using Relate.Engine;
using Relate.Records;
using Relate.Storage;

namespace Relate.Sync;

/// <summary>
/// Judges the records that relationships and list entries name. It goes by their present state, not that at the commit.
/// The reader still ends up right: a record that leaves the view takes its links along, and one that enters brings them.
/// </summary>
internal sealed class LinkEnds(UnitOfWork work, IEnumerable<RecordSource> sources)
{
    private readonly Dictionary<string, RecordSource> byObject = sources.ToDictionary(source => source.Name);

    public bool Carries(string objectName) => byObject.ContainsKey(objectName);

    public async ValueTask<bool> SeesAsync(RecordKey key, LogEntry? commit) =>
        byObject.TryGetValue(key.Object, out var source)
        && (work.Access.SeesEverything
            || (await FindAsync(key, commit).ConfigureAwait(false) is { } record
                && source.Reach.Matches(record)
                && work.Access.Visible(source.Schema).Matches(record)));

    /// <summary>The record as it is now, or as it last was if <paramref name="commit"/> deleted it.</summary>
    public async ValueTask<StoredRecord?> FindAsync(RecordKey key, LogEntry? commit) =>
        commit?.Find(RowKeys.Record(key.Object, key.Id)) is { Before: { } last, After: null }
            ? new StoredRecord(last)
            : await work.Rows.FindAsync(key).ConfigureAwait(false);
}
