using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Reads users' records, those of an object's descendants included. What it returns is fit to send: nothing is in it that
/// the caller may not see.
/// </summary>
internal readonly struct RecordReader(UnitOfWork work)
{
    /// <returns>Null if there is no such record, or the caller may not see it.</returns>
    public async ValueTask<StoredRecord?> FindAsync(ObjectSchema schema, string id)
    {
        var reach = work.Access.RequireInFamily(schema, Operation.Get);
        return await work.UncheckedRows.FindInFamilyAsync(schema, id).ConfigureAwait(false) is { } record && reach.Matches(record)
            ? Show(schema, record)
            : null;
    }

    public async ValueTask<StoredRecord> GetAsync(ObjectSchema schema, string id) =>
        await FindAsync(schema, id).ConfigureAwait(false) ?? throw new RecordNotFoundException(schema.Name, id);

    /// <summary>Whether the record exists and the caller may know that.</summary>
    public async ValueTask<bool> SeesAsync(RecordKey key) => await LocateAsync(key).ConfigureAwait(false) is not null;

    /// <returns>The key under the record's own object, or null unless it exists and the caller may know that.</returns>
    public async ValueTask<RecordKey?> LocateAsync(RecordKey key) =>
        work.Schema.FindObject(key.Object) is { } schema
        && work.Access.VisibleInFamily(schema) is var visible
        && visible != Filter.None
        && await work.UncheckedRows.FindInFamilyAsync(schema, key.Id).ConfigureAwait(false) is { } record
        && visible.Matches(record)
            ? key with { Object = record.ObjectName! }
            : null;

    /// <summary>Refuses a request whose <paramref name="field"/> names a record that the caller does not see.</summary>
    /// <returns>The key under the record's own object, which is the one to store.</returns>
    public async ValueTask<RecordKey> RequireSeenAsync(RecordKey key, string field) =>
        await LocateAsync(key).ConfigureAwait(false) ?? throw key.NotFoundFor(field);

    public async ValueTask<RecordPage> PageAsync(Query query) =>
        Show(query.Schema, await work.UncheckedRows.PageAsync(RestrictInFamily(query, Operation.List)).ConfigureAwait(false));

    /// <summary>Counts the matches. <paramref name="operation"/> is the permission needed: for a list's total, List.</summary>
    public ValueTask<long> CountAsync(Query query, Operation operation = Operation.Count) =>
        work.UncheckedRows.CountAsync(RestrictInFamily(query, operation));

    /// <summary>Needs permission to list the records, not only to count them: group keys, min and max reveal values.</summary>
    public ValueTask<AggregateResult> AggregateAsync(Query query, Aggregation aggregation)
    {
        var restricted = RestrictInFamily(query, Operation.List);
        var fields = aggregation.Paths.Select(path => path.Start).ToList();
        work.Access.RequireVisible(query.Schema, fields);
        work.Access.RequireVisible(restricted, fields);
        var paths = new PathReader(work, aggregation.Paths);
        return new Aggregator(work.Table, restricted with { ReadPath = paths.ReadAsync }, aggregation).RunAsync();
    }

    /// <summary>How a query is answered. Unless <paramref name="isPaged"/> says otherwise, only a list is paged.</summary>
    public ValueTask<QueryExplanation> ExplainAsync(Query query, Operation operation, bool? isPaged = null)
    {
        var restricted = RestrictInFamily(query, operation);
        return work.Access.SeesAllOf(query.Schema) && work.Access.SeesAllBeyond(query.Filter)
            ? Explainer.RunAsync(work.Table, restricted, isPaged ?? operation == Operation.List)
            : new(Explainer.Guess(work.Table, restricted, isPaged ?? operation == Operation.List));
    }

    /// <summary>Narrows a query to the object's own records in the caller's reach. It may name no hidden field.</summary>
    public Query Restrict(Query query, Operation operation)
    {
        var reach = work.Access.Require(query.Schema, operation);
        work.Access.RequireVisible(query.Schema, query.Fields);
        reach = query.Search.Count == 0 ? reach : Filter.And(reach, SearchIn(query, query.Schema));
        var hidden = work.Access.Policy.Hidden(query.Schema);
        return reach == Filter.All && hidden.Count == 0 && query.Filter.IsBound
            ? query
            : query with { Filter = work.ForCaller(query.Filter), Reach = Filter.And(query.Reach, reach), Hidden = hidden };
    }

    /// <summary>As <see cref="Restrict"/>, with the descendants that the caller may reach and the filter allows.</summary>
    public Query RestrictInFamily(Query query, Operation operation)
    {
        if (query.Order.Paths.Count > 0)
        {
            query = query with { ReadPath = new PathReader(work, query.Order.Paths).ReadAsync };
        }

        if (!query.Schema.HasChildren)
        {
            return Restrict(query, operation);
        }

        work.Access.Require(query.Schema, operation);
        var members = new List<Member>();
        foreach (var member in work.Access.MembersOf(query.Schema, operation).Where(member => query.Admits(member.Schema)))
        {
            members.Add(member with { Reach = Filter.And(query.Reach, member.Reach, SearchIn(query, member.Schema)) });
        }

        var restricted = query with { Members = members, Reach = FamilyAccess.Join(query.Schema, members) };
        work.Access.RequireVisible(restricted, query.Fields);
        var hidden = query.Schema.Members.SelectMany(work.Access.Policy.Hidden).ToHashSet();
        return restricted with { Filter = work.ForCaller(query.Filter), Hidden = hidden };
    }

    /// <summary>
    /// The record as the caller may see it. Attributes that only a newer schema declares are left out too, since that schema may
    /// hide them. A record of a family gains <c>_object</c>.
    /// </summary>
    public StoredRecord Show(ObjectSchema schema, StoredRecord record)
    {
        var own = schema.Member(record.ObjectName);
        var hidden = work.Access.HiddenThrough(schema, own);
        var shown = hidden.Count == 0 && work.Catalog.IsCurrent
            ? record
            : record.Keeping(name => own.Declares(name) && !hidden.Contains(name));
        return schema.IsInFamily ? shown.Labelled(own.Name) : shown;
    }

    public RecordPage Show(ObjectSchema schema, RecordPage page)
    {
        var reader = this;
        return work.Access.Policy.Hidden(schema).Count == 0 && work.Catalog.IsCurrent && !schema.IsInFamily
            ? page
            : page with { Records = [.. page.Records.Select(record => reader.Show(schema, record))] };
    }

    private Filter SearchIn(Query query, ObjectSchema member) =>
        WordSearch.For(query.Search, member, work.Access.HiddenThrough(query.Schema, member));
}
