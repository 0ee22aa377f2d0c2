using Relate.Engine;
using Relate.Model;

namespace Relate.Blobs;

/// <summary>Who may use a blob. Knowing its hash is never enough, since hashes of known files are public.</summary>
internal static class BlobAccess
{
    /// <summary>Finds a blob that the caller uploaded, or that a record which they may read refers to.</summary>
    public static async ValueTask<(BlobInfo Info, string File)?> FindAsync(UnitOfWork work, string hash)
    {
        if (!BlobType.IsHash(hash)
            || await work.SystemRecords.FindAsync(StoredBlob.Schema, hash).ConfigureAwait(false) is not { } record)
        {
            return null;
        }

        var (blob, policy) = (new StoredBlob(record), work.Access.Policy);
        if (!policy.IsAnonymous
            && await work.SystemRecords.FindAsync(Upload.Schema, Upload.IdOf(hash, policy.CallerId)).ConfigureAwait(false)
                is { } upload)
        {
            return (blob.Info with { ContentType = upload[Upload.ContentTypeField].Text }, blob.File);
        }

        return work.Access.SeesEverything || await IsSharedAsync(work, hash).ConfigureAwait(false)
            ? (blob.Info, blob.File)
            : null;
    }

    /// <summary>Someone who can write no record has nothing to attach a file to.</summary>
    public static void RequireUploader(UnitOfWork work)
    {
        work.Access.RequireKnownCaller("upload a blob");
        if (!work.Access.Policy.IsAdmin && !work.Schema.Objects.Any(work.Access.MayWrite))
        {
            throw new ForbiddenException("You may not upload blobs, since you may not write any records.");
        }
    }

    private static async ValueTask<bool> IsSharedAsync(UnitOfWork work, string hash)
    {
        var searches =
            from rules in WaysIn(work)
            from schema in work.Schema.Objects
            from attribute in schema.Blobs
            let readable = rules.Reach(schema, Operation.Get)
            where readable is not null && !rules.Policy.Hidden(schema).Contains(attribute.Name)
            select work.UncheckedRows.MatchAsync(schema, Filter.And(Filter.Equal(attribute, hash), readable));
        return await searches.ToAsyncEnumerable().SelectMany(records => records).AnyAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// The access rules to try. If the API has scopes, a request outside them gets those of each scope that admits its caller.
    /// </summary>
    private static IEnumerable<AccessRules> WaysIn(UnitOfWork work) =>
        work.Scope is null && work.Schema.Api.Scopes is { Count: > 0 } scopes
            ? scopes.Where(scope => ScopeGate.Admits(scope, work.Access.Policy))
                .Select(scope => new AccessRules(ScopeGate.Enter(scope, work.Access.Policy, work.Schema), scope))
            : [work.Access];
}
