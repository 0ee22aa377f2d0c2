using System.Text.Json;
using System.Text.Json.Nodes;
using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Scim;

/// <summary>Changes who is in one group. It reads all the members only for an edit that does not name them by id.</summary>
internal sealed class MemberList(UnitOfWork work, StoredRecord group)
{
    /// <summary>How many members one transaction changes, when a large group takes several.</summary>
    public const int StepSize = 500;

    /// <summary>For each user that an edit has named, whether they end up in the group.</summary>
    private readonly Dictionary<string, bool> wanted = [];

    private List<string>? stored;

    /// <summary>The members examined so far. One request can go through the list many times, so the scan limit applies.</summary>
    private long examined;

    public static JsonObject Show(string root, string user) =>
        new() { ["value"] = user, ["$ref"] = ResourceType.Users.LocationOf(root, user), ["type"] = ResourceType.Users.Name };

    public static bool IsEmptiedBy(Edit edit) =>
        edit.Target is { Path.Text: GroupAttributes.Members, Filter: null }
        && (edit.Clears || (edit.Kind == EditKind.Replace && AttributeValues.Unlisted(edit.Value).IsMissing()));

    public async ValueTask ApplyAsync(Edit edit)
    {
        var given = edit.Value.IsMissing() ? [] : AttributeValues.ItemsOf(edit.Value).ConvertAll(IdOf);
        if (edit.Target.Filter is { } filter && edit.Kind != EditKind.Add)
        {
            var chosen = (filter.Pins("value") ?? await CurrentAsync()).Where(user => filter.Matches(Show("", user))).ToList();
            if (edit.Kind == EditKind.Replace && !(await chosen.ReadEachAsync(IsMemberAsync)).Contains(true))
            {
                throw ScimException.NoTarget("No member matches the path. Use add for a new one.");
            }

            Want(chosen, isIn: false);
        }
        else if (edit.Clears || edit.Kind == EditKind.Replace)
        {
            await ClearAsync();
        }

        if (edit.Kind != EditKind.Remove || edit.Target.Filter is null)
        {
            Want(given, isIn: edit.Kind != EditKind.Remove);
        }

        // A member that cannot be read is refused. Passing over it would turn a replace into emptying the group.
        string IdOf(JsonElement member) => (string?)AttributeValues.Read(edit.Target.Path.Last, member)?["value"]
            ?? throw ScimException.InvalidValue(
                $"Each member needs a \"value\", the id of a User. {Quote.Shorten(member.GetRawText())} has none.");
    }

    public async ValueTask ClearAsync() => Want(await CurrentAsync(), isIn: false);

    /// <summary>Writes the difference that the edits make, with the roles that follow from it.</summary>
    /// <returns>False if there is none.</returns>
    public async ValueTask<bool> SaveAsync()
    {
        var changes = (await wanted.Keys.ToList().ReadEachAsync(ReadAsync))
            .Where(member => wanted[member.User] != (member.Row is not null))
            .ToList();
        foreach (var (user, row) in changes)
        {
            if (row is null)
            {
                var draft = new RecordDraft(Membership.Schema, Membership.IdOf(group.Id, user), isIdFresh: true);
                await work.SystemRecords.PutAsync(draft.With(Membership.GroupField, group.Id).With(Membership.UserField, user));
            }
            else
            {
                await work.SystemRecords.DeleteAsync(Membership.Schema, row);
            }
        }

        if (!group[ResourceRecords.Roles].IsMissing)
        {
            await Membership.RefreshRolesAsync(work, changes.ConvertAll(member => member.User));
        }

        return changes.Count > 0;
    }

    /// <summary>Removes one step's worth of members, unless that would be all of them.</summary>
    /// <returns>False if it removed none.</returns>
    public async ValueTask<bool> ShrinkAsync()
    {
        var page = await work.SystemRecords.PageAsync(Membership.In(group.Id) with { Limit = StepSize });
        Want(page.Records.Select(membership => membership[Membership.UserField].Text), isIn: false);
        return page.NextCursor is not null && await SaveAsync();
    }

    private async ValueTask<bool> IsMemberAsync(string user) => wanted.TryGetValue(user, out var isIn)
        ? isIn
        : await Membership.FindAsync(work.SystemRecords, group.Id, user) is not null;

    private async ValueTask<(string User, StoredRecord? Row)> ReadAsync(string user)
    {
        var row = await Membership.FindAsync(work.SystemRecords, group.Id, user);
        return row is null && wanted[user] && await work.SystemRecords.FindAsync(ResourceRecords.Users, user) is null
            ? throw ScimException.InvalidValue($"There is no User with the id {Quote.Text(user)}. Only users can be members.")
            : (user, row);
    }

    private async ValueTask<IReadOnlyList<string>> CurrentAsync()
    {
        stored ??= await Membership.UsersAsync(work.SystemRecords, group.Id);
        examined += stored.Count + wanted.Count;
        return examined <= work.Limits.MaxScannedRows
            ? [.. stored.Union(wanted.Keys).Where(user => wanted.GetValueOrDefault(user, true))]
            : throw new QueryTooExpensiveException(work.Limits.MaxScannedRows, "Name the members by their ids.");
    }

    private void Want(IEnumerable<string> users, bool isIn)
    {
        foreach (var user in users)
        {
            wanted[user] = isIn;
        }
    }
}
