using Relate.Engine;
using Relate.Lists;
using Relate.Sdk;

namespace Relate;

/// <summary>A workspace's lists.</summary>
public sealed class RecordLists
{
    private readonly RelateContext context;

    internal RecordLists(RelateContext context) => this.context = context;

    /// <summary>Makes an empty list, to which records of <paramref name="set"/> can be added.</summary>
    public Task<RecordList> CreateStaticAsync<T>(string name, RecordSet<T> set, CancellationToken cancellationToken = default)
        where T : RelateRecord
    {
        ArgumentNullException.ThrowIfNull(set);
        return CreateAsync(new { name, Object = set.Steps.Schema.Name, Type = SavedList.Static }, cancellationToken);
    }

    /// <summary>Makes a list of whatever matches the query's filter when it is read.</summary>
    public Task<RecordList> CreateDynamicAsync<T>(
        string name, RecordQuery<T> query, CancellationToken cancellationToken = default)
        where T : RelateRecord
    {
        var filter = FilterOf(query);
        return CreateAsync(new { name, Object = query.Steps.Schema.Name, Type = SavedList.Dynamic, filter }, cancellationToken);
    }

    /// <summary>The list with this id.</summary>
    /// <exception cref="ListNotFoundException">There is none.</exception>
    public async Task<RecordList> GetAsync(string id, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        return new(await context.ReadAsync(work => new ListStore(work).GetAsync(id), cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Lists, newest first: all, or those of one object.</summary>
    public Task<RecordPage<RecordList>> PageAsync(
        string? objectName = null, int limit = 100, string? cursor = null, CancellationToken cancellationToken = default) =>
        RecordPage<RecordList>.ReadAsync(
            context,
            work => new ListStore(work).QueryFor(objectName, type: null),
            new Paging(limit, Cursor: cursor),
            stored => new RecordList(new SavedList(stored)),
            cancellationToken);

    /// <summary>Gives a list another name.</summary>
    public Task<RecordList> RenameAsync(string id, string name, CancellationToken cancellationToken = default) =>
        UpdateAsync(id, new { name }, objectName: null, cancellationToken);

    /// <summary>Gives a dynamic list the filter of another query on the same object.</summary>
    public Task<RecordList> SetFilterAsync<T>(string id, RecordQuery<T> query, CancellationToken cancellationToken = default)
        where T : RelateRecord => UpdateAsync(id, new { Filter = FilterOf(query) }, query.Steps.Schema.Name, cancellationToken);

    /// <summary>Deletes the list, and none of its records.</summary>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        return context.WriteAsync(work => new ListStore(work).DeleteAsync(id), cancellationToken);
    }

    /// <summary>Adds all these records to a static list, or none. One that is there already keeps its place.</summary>
    public Task AddAsync(string id, IEnumerable<string> recordIds, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        var ids = Copy(recordIds);
        return context.WriteAsync(work => new ListEntries(work).AddAsync(id, ids), cancellationToken);
    }

    /// <summary>Takes records out of a static list, passing over those that are not in it.</summary>
    public Task RemoveAsync(string id, IEnumerable<string> recordIds, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(id);
        var ids = Copy(recordIds);
        return context.WriteAsync(work => new ListEntries(work).RemoveAsync(id, ids), cancellationToken);
    }

    private static List<string> Copy(IEnumerable<string> recordIds) =>
        [.. recordIds.Select(id => id ?? throw new ArgumentException("An id is null.", nameof(recordIds)))];

    private static object FilterOf<T>(RecordQuery<T> query)
        where T : RelateRecord
    {
        ArgumentNullException.ThrowIfNull(query);
        return query.Steps is { Order.IsEmpty: true, ListId: null, Search: null } steps
            ? steps.FilterJson
            : throw new ArgumentException(
                "A list saves only a filter. Use OrderBy, Search and InList when reading it.", nameof(query));
    }

    private Task<RecordList> CreateAsync(object input, CancellationToken cancellationToken) => context.WriteAsync(
        async work => new RecordList(
            await new ListStore(work).CreateAsync(RecordJson.ToInput(input, work.Limits)).ConfigureAwait(false)),
        cancellationToken);

    private Task<RecordList> UpdateAsync(string id, object input, string? objectName, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(id);
        return context.WriteAsync(
            async work =>
            {
                var lists = new ListStore(work);
                var held = (await lists.GetAsync(id).ConfigureAwait(false)).ObjectName;
                return objectName is null || objectName == held
                    ? new RecordList(await lists.UpdateAsync(id, RecordJson.ToInput(input, work.Limits)).ConfigureAwait(false))
                    : throw new OperationNotSupportedException($"This list is of {held}, and the query is of {objectName}.");
            },
            cancellationToken);
    }
}
