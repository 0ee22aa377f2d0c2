using Relate.Engine;
using Relate.Model;
using Relate.Storage;

namespace Relate.Users;

/// <summary>
/// Refuses a record whose <c>user</c> attribute names nobody. Only new ids are checked, so a record that names a deleted user can
/// still be changed.
/// </summary>
internal sealed class NamedUserCheck : WriteStep
{
    public override ValueTask BeforeSaveAsync(UnitOfWork work, RecordDraft draft) =>
        draft.Schema.Users.Count == 0 ? default : CheckAsync(work, draft);

    private static async ValueTask CheckAsync(UnitOfWork work, RecordDraft draft)
    {
        foreach (var attribute in draft.Schema.Users)
        {
            // The caller's own id needs no check. On an API that runs open it is "open", which has no record.
            var ids = draft.AddedTo(attribute).Where(id => id != work.Access.Policy.Principal.OwnerId).ToList();
            var found = await ids.ReadEachAsync(id => UserNames.FindAsync(work, id.Text)).ConfigureAwait(false);
            if (Array.IndexOf(found, null) is >= 0 and var missing)
            {
                throw new RefNotFoundException(
                    $"{attribute} names {Quote.Text(ids[missing].Text)}, and this workspace has no user or key with that id.",
                    attribute.Name);
            }
        }
    }
}
