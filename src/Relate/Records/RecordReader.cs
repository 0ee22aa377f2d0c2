using Relate.Access;
using Relate.Engine;
using Relate.Queries;
using Relate.Schema;

namespace Relate.Records;

/// <summary>Reads users' records. What it returns is fit to send: nothing is in it that the caller may not see.</summary>
internal readonly struct RecordReader(UnitOfWork work)
{
    /// <returns>Null if there is no such record, or the caller may not see it.</returns>
    public async ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id)
    {
        var reach = work.Access.Require(schema, Operation.Get);
        return await work.Rows.FindAsync(schema, id).ConfigureAwait(false) is { } record && reach.Matches(record)
            ? Show(schema, record)
            : null;
    }

    public async ValueTask<StoredRecord> GetAsync(ObjectSchema schema, string id) =>
        await FindAsync(schema, id).ConfigureAwait(false) ?? throw new RecordNotFoundException(schema.Name, id);

    /// <summary>Whether the record exists and the caller may know that.</summary>
    public async ValueTask<bool> SeesAsync(RecordKey key) =>
        work.Schema.FindObject(key.Object) is { } schema
        && work.Access.Visible(schema) is var visible
        && visible != Filter.None
        && await work.Rows.FindAsync(key).ConfigureAwait(false) is { } record
        && visible.Matches(record);

    /// <summary>Refuses a request whose <paramref name="field"/> names a record that the caller does not see.</summary>
    public async ValueTask RequireSeenAsync(RecordKey key, string field)
    {
        if (!await SeesAsync(key).ConfigureAwait(false))
        {
            throw RefNotFoundException.For(field, key);
        }
    }

    public async ValueTask<RecordPage> PageAsync(Query query) =>
        Show(query.Schema, await work.Rows.PageAsync(Restrict(query, Operation.List)).ConfigureAwait(false));

    /// <param name="query">What to count. Its order and paging play no part.</param>
    /// <param name="operation">What the caller must be allowed: the total of a list needs no more than the list.</param>
    public ValueTask<long> CountAsync(Query query, Operation operation = Operation.Count) =>
        work.Rows.CountAsync(Restrict(query, operation));

    /// <summary>
    /// Groups and extremes give values away, so this takes leave to list the records, and not only to count them.
    /// </summary>
    public ValueTask<AggregateResult> AggregateAsync(Query query, Aggregation aggregation) =>
        Aggregator.RunAsync(work, Restrict(query, Operation.List), aggregation);

    public QueryExplanation Explain(Query query, Operation operation) =>
        QueryExplanation.Of(work, Restrict(query, operation), isPaged: operation == Operation.List);

    /// <summary>Narrows a query to the caller's reach, and refuses one that names a hidden field.</summary>
    public Query Restrict(Query query, Operation operation)
    {
        var reach = work.Access.Require(query.Schema, operation);
        work.Access.RequireVisible(query.Schema, query.Fields);
        return reach == Filter.All ? query : query with { Reach = Filter.And(query.Reach, reach) };
    }

    /// <summary>Leaves out hidden attributes, and those of a newer schema, which may be meant to be hidden.</summary>
    public StoredRecord Show(ObjectSchema schema, StoredRecord record)
    {
        var hidden = work.Access.Policy.Hidden(schema);
        return hidden.Count == 0 && work.Catalog.IsCurrent
            ? record
            : record.Keeping(name => schema.Declares(name) && !hidden.Contains(name));
    }

    public RecordPage Show(ObjectSchema schema, RecordPage page)
    {
        var reader = this;
        return work.Access.Policy.Hidden(schema).Count == 0 && work.Catalog.IsCurrent
            ? page
            : page with { Records = [.. page.Records.Select(record => reader.Show(schema, record))] };
    }
}
