using Relate.Engine;
using Relate.Model;

namespace Relate.Relationships;

/// <summary>Works on relationships by their ends, under the rules of <see cref="RelationshipStore"/>.</summary>
internal readonly struct Attachments(UnitOfWork work)
{
    /// <summary>
    /// Relates two records unless they have a relationship of the type already, whose attributes are then set. The range that
    /// was searched is part of what the transaction read, so two callers at once still make only one.
    /// </summary>
    public async ValueTask<Relationship> AttachAsync(NewRelationship wanted)
    {
        var store = new RelationshipStore(work);
        var (from, to, type, attributes) = await store.AdmitAsync(wanted).ConfigureAwait(false);
        var same = Filter.And(
            Filter.Equal(Relationship.FromField, from.ToString()),
            Filter.Unindexed(Filter.Equal(Relationship.ToField, to.ToString())),
            Filter.Unindexed(Filter.Equal(Relationship.TypeField, type)));
        var matches = work.SystemRecords.MatchAsync(Relationship.Schema, same);
        return await matches.FirstOrDefaultAsync().ConfigureAwait(false) is { } existing
            ? await store.SetAsync(new Relationship(existing), attributes).ConfigureAwait(false)
            : await store.AddAsync(new NewRelationship(from, to, type, attributes)).ConfigureAwait(false);
    }

    /// <summary>Deletes all of a record's relationships that the caller sees, or if they may not delete one, none.</summary>
    /// <param name="record">At either end.</param>
    /// <param name="type">Only those of this type.</param>
    /// <param name="to">Only those from the record to this one.</param>
    /// <returns>How many there were.</returns>
    public async ValueTask<int> DetachAsync(RecordKey record, string? type, RecordKey? to = null)
    {
        var store = new RelationshipStore(work);
        if (!await work.Reader.SeesAsync(record).ConfigureAwait(false))
        {
            throw new RecordNotFoundException(record.Object, record.Id);
        }

        var query = store.QueryFor(record, type);
        if (to is { } end)
        {
            var from = work.Schema.LinksTo(record, Relationship.FromField);
            query = query.Where(Filter.Unindexed(Filter.And(from, work.Schema.LinksTo(end, Relationship.ToField))));
        }

        var (found, bytes) = (new List<Relationship>(), 0L);
        await foreach (var stored in work.SystemRecords.MatchAsync(query).ConfigureAwait(false))
        {
            found.Add(new Relationship(stored));
            work.Limits.CheckTransaction(found.Count, bytes += stored.Json.Length);
        }

        // A type that is no longer declared can still be cleared away, but a misspelt one must not pass for done.
        if (found.Count == 0 && type is not null)
        {
            store.RequireType(type);
        }

        foreach (var relationship in found)
        {
            await work.Writer.RequireAsync(relationship.From, Operation.Update).ConfigureAwait(false);
            await work.SystemRecords.DeleteAsync(Relationship.Schema, relationship.Record).ConfigureAwait(false);
        }

        return found.Count;
    }
}
