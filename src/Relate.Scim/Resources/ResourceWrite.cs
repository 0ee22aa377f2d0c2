using System.Text.Json;
using Relate.Engine;
using Relate.Model;

namespace Relate.Scim;

/// <summary>A POST, PUT, PATCH or DELETE, whether it came alone or in a bulk request.</summary>
/// <param name="Type">What it is about.</param>
/// <param name="Method">In upper case.</param>
/// <param name="Id">Null for a POST.</param>
/// <param name="IfMatch">The versions that it may change, or null for any.</param>
/// <param name="Body">Gives what was sent. It is asked only once the caller has been accepted.</param>
internal sealed record ResourceWrite(ResourceType Type, string Method, string? Id, string? IfMatch, Func<JsonElement> Body)
{
    public int Status => Method switch
    {
        "POST" => StatusCodes.Status201Created,
        "DELETE" => StatusCodes.Status204NoContent,
        _ => StatusCodes.Status200OK,
    };

    /// <summary>
    /// Commits the write. If it empties a group that is too large for one transaction, the members go in steps first, and
    /// a retry finishes what an interruption leaves.
    /// </summary>
    public async ValueTask<T> CommitAsync<T>(Session session, Func<ValueTask<T>> commit, CancellationToken cancellationToken)
    {
        try
        {
            return await commit();
        }
        catch (LimitExceededException error)
            when (error.Limit == nameof(RelateLimits.MaxTransactionRecords) && EmptiesGroup(session.Engine.Limits))
        {
            for (var hasMore = true; hasMore;)
            {
                hasMore = await session.WriteAsync(ShrinkAsync, cancellationToken);
            }

            return await commit();
        }
    }

    /// <returns>The resource as it is now, or null if it has been deleted.</returns>
    public async ValueTask<StoredRecord?> RunAsync(UnitOfWork work)
    {
        work.Access.RequirePermission(Permission.Scim);
        var before = Id is null ? null : await RequireCurrentAsync(work, await Type.GetAsync(work.SystemRecords, Id));
        if (Method == "DELETE")
        {
            await Type.DeleteAsync(work, before!);
            return null;
        }

        return await Type.SaveAsync(work, before, ReadEdits(work.Limits), isWhole: Method != "PATCH");
    }

    private List<Edit> ReadEdits(RelateLimits limits)
    {
        var all = Method == "PATCH"
            ? Edit.OfPatch(Body(), Id!, Type.Definition, limits)
            : Edit.OfResource(Body(), Type.Definition, limits);
        var edits = new List<Edit>();
        foreach (var edit in all)
        {
            edits.Add(edits.Count < limits.MaxBatchOperations
                ? edit
                : throw new LimitExceededException(
                    nameof(RelateLimits.MaxBatchOperations), $"The request has more than {edits.Count} operations"));
        }

        return edits;
    }

    private bool EmptiesGroup(RelateLimits limits) =>
        Type == ResourceType.Groups
        && (Method == "DELETE" || (Method == "PATCH" && ReadEdits(limits).TrueForAll(MemberList.IsEmptiedBy)));

    private async ValueTask<bool> ShrinkAsync(UnitOfWork work)
    {
        work.Access.RequirePermission(Permission.Scim);
        return await work.SystemRecords.FindAsync(Type.Records, Id!) is { } group
            && await new MemberList(work, await RequireCurrentAsync(work, group)).ShrinkAsync();
    }

    private async ValueTask<StoredRecord> RequireCurrentAsync(UnitOfWork work, StoredRecord record) =>
        IfMatch is null || Versions.Include(IfMatch, await Type.VersionAsync(work, record))
            ? record
            : throw new ScimException(
                StatusCodes.Status412PreconditionFailed, null, $"The {Type.Name} has changed since that version. Read it again.");
}
