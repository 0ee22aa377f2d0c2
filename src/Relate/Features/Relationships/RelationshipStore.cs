using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Relationships;

/// <summary>
/// Relationships, as one caller may use them. Seeing one takes the right to see both its records, and writing one takes the
/// right to update its <c>from</c> record.
/// </summary>
internal readonly struct RelationshipStore(UnitOfWork work)
{
    /// <summary>Creates one from <c>{"from", "to", "type", "attributes"}</c>.</summary>
    public async ValueTask<Relationship> CreateAsync(JsonElement json) =>
        await AddAsync(await AdmitAsync(NewRelationship.Read(json, work.Schema)).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>Refuses what the schema or the caller's access does not allow.</summary>
    /// <returns>The same, with each end under its record's own object.</returns>
    public async ValueTask<NewRelationship> AdmitAsync(NewRelationship wanted)
    {
        var (from, to, type, _) = wanted;
        var start = await work.Reader.LocateAsync(from).ConfigureAwait(false);
        var end = await work.Reader.LocateAsync(to).ConfigureAwait(false);
        CheckType(type, start ?? from, end ?? to);
        from = start ?? throw from.NotFoundFor("from");
        to = end ?? throw to.NotFoundFor("to");
        await work.Writer.RequireAsync(from, Operation.Update).ConfigureAwait(false);
        return wanted with { From = from, To = to };
    }

    /// <summary>Stores one that has been admitted.</summary>
    public async ValueTask<Relationship> AddAsync(NewRelationship admitted)
    {
        var (from, to, type, attributes) = admitted;
        var draft = work.SystemRecords.New(Relationship.Schema)
            .With(Relationship.FromField, from.ToString())
            .With(Relationship.ToField, to.ToString())
            .With(Relationship.TypeField, type)
            .With(Relationship.AttributesField, Merge(default, attributes));
        return new Relationship(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>Newest first. Its records are read with <see cref="Relationship"/>.</summary>
    /// <param name="record">Only those that start or end at this record.</param>
    /// <param name="type">Only those of this type.</param>
    public Query QueryFor(RecordKey? record, string? type)
    {
        var touches = record is { } key
            ? Filter.Or(work.Schema.LinksTo(key, Relationship.FromField), work.Schema.LinksTo(key, Relationship.ToField))
            : Filter.All;
        var query = new Query(Relationship.Schema, touches) { Sieve = work.Access.SeesEverything ? null : SeesAsync };

        // A record has far fewer relationships than a type has, so beside a record the type must not choose the index.
        return type is null ? query
            : record is null ? query.Where(Filter.Equal(Relationship.TypeField, type))
            : query.Where(Filter.Unindexed(Filter.Equal(Relationship.TypeField, type)));
    }

    /// <summary>Sets the attributes that <paramref name="json"/> names, and keeps the others.</summary>
    public async ValueTask<Relationship> UpdateAsync(string id, JsonElement json)
    {
        var attributes = InputNode.Read(json, NewRelationship.ReadAttributes);
        return await SetAsync(await ReachAsync(id).ConfigureAwait(false), attributes).ConfigureAwait(false);
    }

    /// <summary>Sets attributes of one that the caller is known to be allowed to write.</summary>
    public async ValueTask<Relationship> SetAsync(Relationship relationship, JsonElement attributes)
    {
        var draft = new RecordDraft(Relationship.Schema, relationship.Record)
        {
            [Relationship.AttributesField] = Merge(relationship.Attributes, attributes),
        };
        return new Relationship(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    public async ValueTask DeleteAsync(string id) =>
        await work.SystemRecords.DeleteAsync(Relationship.Schema, (await ReachAsync(id).ConfigureAwait(false)).Record)
            .ConfigureAwait(false);

    public async ValueTask<bool> SeesAsync(StoredRecord record) =>
        work.Access.SeesEverything
        || (await work.Reader.SeesAsync(new Relationship(record).From).ConfigureAwait(false)
            && await work.Reader.SeesAsync(new Relationship(record).To).ConfigureAwait(false));

    /// <returns>Null if the schema declares no types, so that any will do.</returns>
    public RelationshipSchema? RequireType(string type) =>
        work.Schema.Relationships is not { } types
            ? null
            : types.GetValueOrDefault(type) ?? throw new RecordValidationException(
                "type", $"There is no type of relationship {Quote.Text(type)}. {Quote.Suggestion(type, types.Keys)}");

    private static Value Merge(JsonElement stored, JsonElement changes)
    {
        var merged = new OrderedDictionary<string, JsonElement>();
        var layers = new[] { stored, changes }.Where(json => !json.IsMissing());
        foreach (var property in layers.SelectMany(json => json.EnumerateObject()))
        {
            merged[property.Name] = property.Value;
        }

        return Value.OfJson(JsonText.WriteObject(writer =>
        {
            foreach (var (name, value) in merged)
            {
                writer.WritePropertyName(name);
                value.WriteTo(writer);
            }
        }));
    }

    private void CheckType(string type, RecordKey from, RecordKey to)
    {
        if (RequireType(type) is { } declared
            && !(work.Schema.IsA(from.Object, declared.From) && work.Schema.IsA(to.Object, declared.To)))
        {
            throw new RecordValidationException(
                "type", $"{type} goes from a {declared.From} to a {declared.To}, not from a {from.Object} to a {to.Object}.");
        }
    }

    private async ValueTask<Relationship> ReachAsync(string id)
    {
        if (await work.SystemRecords.FindAsync(Relationship.Schema, id).ConfigureAwait(false) is not { } record
            || !await SeesAsync(record).ConfigureAwait(false))
        {
            throw new RelationshipNotFoundException(id);
        }

        await work.Writer.RequireAsync(new Relationship(record).From, Operation.Update).ConfigureAwait(false);
        return new Relationship(record);
    }
}
