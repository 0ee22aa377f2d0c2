using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Lists;

/// <summary>
/// Lists for a caller. They see the lists that they made, and all lists of an object whose every record and field they may
/// read. They change those that they made, and all lists of an object whose every record they may update.
/// </summary>
internal readonly struct ListStore(UnitOfWork work)
{
    private const string FilterKey = "filter";

    /// <summary>Creates one from <c>{"name", "object", "type", "filter"}</c>.</summary>
    public async ValueTask<SavedList> CreateAsync(JsonElement json)
    {
        var (name, objectName, type, filter) = InputNode.Read(json, node =>
        {
            node.HasOnly("name", "object", "type", FilterKey);
            return (
                node["name"].RequiredText(),
                node["object"].RequiredText(),
                node["type"].Required().OneOf("type of list", SavedList.Types),
                node.Optional(FilterKey).Json);
        });
        var schema = work.Schema.RequireObject(objectName, "object");
        work.Access.RequireKnownCaller("keep lists");
        work.Access.Require(schema, Operation.List);

        var draft = work.SystemRecords.New(SavedList.Schema)
            .With(SavedList.NameField, name)
            .With(SavedList.ObjectField, objectName)
            .With(SavedList.TypeField, type)
            .With(SavedList.FilterField, CheckFilter(schema, type == SavedList.Static, filter))
            .With(SavedList.OwnerField, work.Access.Policy.CallerId);
        return new SavedList(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    public async ValueTask<SavedList> GetAsync(string id) =>
        await work.SystemRecords.FindAsync(SavedList.Schema, id).ConfigureAwait(false) is { } record
        && Sees(new SavedList(record))
            ? new SavedList(record)
            : throw new ListNotFoundException(id);

    /// <summary>Gets a list that the caller may change.</summary>
    public async ValueTask<SavedList> ReachAsync(string id)
    {
        var list = await GetAsync(id).ConfigureAwait(false);
        return work.Access.SeesEverything || IsOwn(list) || work.Access.Reach(ObjectOf(list), Operation.Update) == Filter.All
            ? list
            : throw new ForbiddenException("You may see this list, but not change it.");
    }

    /// <summary>Newest first. Its records are read with <see cref="SavedList"/>.</summary>
    public Query QueryFor(string? objectName, string? type)
    {
        if (type is not null && !SavedList.Types.Contains(type))
        {
            throw new RecordValidationException("type", "type must be static or dynamic.");
        }

        var store = this;
        var filter = Filter.And(
            objectName is null ? Filter.All : Filter.Equal(SavedList.ObjectField, objectName),
            type is null ? Filter.All : Filter.Equal(SavedList.TypeField, type));
        return new Query(SavedList.Schema, filter)
        {
            Sieve = work.Access.SeesEverything ? null : record => new(store.Sees(new SavedList(record))),
        };
    }

    /// <summary>Changes the name or the filter.</summary>
    public async ValueTask<SavedList> UpdateAsync(string id, JsonElement json)
    {
        var (name, filter) = InputNode.Read(json, node =>
        {
            node.HasOnly("name", FilterKey);
            return (node["name"].Exists ? node["name"].RequiredText() : null, node[FilterKey]);
        });
        var list = await ReachAsync(id).ConfigureAwait(false);
        var draft = new RecordDraft(SavedList.Schema, list.Record);
        if (name is not null)
        {
            draft[SavedList.NameField] = name;
        }

        if (filter.Exists)
        {
            draft[SavedList.FilterField] = CheckFilter(ObjectOf(list), list.IsStatic, filter.Json);
        }

        return new SavedList(await work.SystemRecords.PutAsync(draft).ConfigureAwait(false));
    }

    /// <summary>Deletes the list and its entries, but not its records.</summary>
    public async ValueTask DeleteAsync(string id)
    {
        var list = await ReachAsync(id).ConfigureAwait(false);
        await work.SystemRecords.DeleteAsync(SavedList.Schema, list.Record).ConfigureAwait(false);
        if (list.IsStatic)
        {
            await ListSweeper.StartAsync(work, list.Id).ConfigureAwait(false);
        }
    }

    public ObjectSchema ObjectOf(SavedList list) =>
        work.Schema.FindObject(list.ObjectName) ?? throw new OperationNotSupportedException(
            $"This list is of {list.ObjectName}, which is no longer in the schema.");

    public bool Sees(SavedList list) => Sees(list, work.Access);

    public bool Sees(SavedList list, AccessRules access) =>
        access.SeesEverything
        || (work.Schema.FindObject(list.ObjectName) is { } schema
            && access.Reach(schema, Operation.List) is { } reach
            && (IsOwn(list) || (reach == Filter.All && NamesNothingHidden(list, schema, access))));

    private bool IsOwn(SavedList list) => list.Owner == work.Access.Policy.CallerId;

    /// <summary>A list with the filter <c>salary > 90000</c> would reveal salaries to a caller who may not read them.</summary>
    private bool NamesNothingHidden(SavedList list, ObjectSchema schema, AccessRules access)
    {
        var hidden = access.Policy.Hidden(schema);
        try
        {
            var filter = ListItems.FilterOf(list, schema, work);
            return !filter.Fields.Any(used => hidden.Contains(used.Name)) && access.SeesAllBeyond(filter);
        }
        catch (RelateException)
        {
            // The schema has changed under the filter, so only a caller from whom nothing is hidden is sure to learn nothing.
            return hidden.Count == 0 && (!list.CrossesRelations || work.Schema.Objects.All(access.SeesAllOf));
        }
    }

    private Value CheckFilter(ObjectSchema schema, bool isStatic, JsonElement filter)
    {
        if (isStatic != filter.IsMissing())
        {
            throw new OperationNotSupportedException(
                isStatic ? "A static list has no filter. Make a dynamic one." : "A dynamic list needs a filter.", FilterKey);
        }

        if (!isStatic)
        {
            var read = work.FiltersOn(schema).Read(filter, FilterKey);
            work.Access.RequireVisible(schema, read.Fields);
            _ = work.ForCaller(read);
        }

        return Value.OfJson(filter);
    }
}
