using System.Collections.Concurrent;
using Relate.Model;

namespace Relate.Engine;

/// <summary>
/// Reads the values at the ends of one query's paths as the caller, so a record that they may not see counts as one that is not
/// there. Each target is read once, and only the fields that the paths need are kept. It is thread-safe.
/// </summary>
internal sealed class PathReader
{
    private readonly UnitOfWork work;
    private readonly HashSet<string> neededFields = [];
    private readonly ConcurrentDictionary<Target, Lazy<Task<StoredRecord?>>> targets = [];
    private long heldBytes;

    /// <exception cref="ForbiddenException">The caller may not read a relation or a field of one of the paths.</exception>
    public PathReader(UnitOfWork work, IEnumerable<FieldPath> paths)
    {
        this.work = work;
        foreach (var path in paths.Where(path => !path.IsOwn))
        {
            // Past a ref to several objects, it is enough to be allowed one of them.
            var open = path.Routes.Where(route => route.Steps.All(MayTake)).DefaultIfEmpty(path.Routes[0]);
            foreach (var route in open)
            {
                RequireReadable(route);
                neededFields.UnionWith([route.Field.Name, .. route.Steps.Skip(1).Select(step => FieldPath.StartOf(step).Name)]);
            }
        }
    }

    /// <summary>The stored value of a path, which is missing if a ref on the way leads nowhere.</summary>
    public ValueTask<Value> ReadAsync(FieldPath path, StoredRecord record) =>
        path.IsOwn ? new(record[path.Field]) : FollowAsync(path, record);

    private bool MayTake(PathStep step) =>
        step.Relation is UserRelation || work.Access.Reach(step.Target, step.Relation.Operation) is not null;

    private void RequireReadable(RelationPath route)
    {
        foreach (var step in route.Steps)
        {
            work.Access.RequireVisible(step.Source, [FieldPath.StartOf(step)]);
            if (step.Relation is UserRelation)
            {
                // Whoever may see the attribute may see the user's name, and no path goes on from a user.
                return;
            }

            work.Access.Require(step.Target, step.Relation.Operation);
            if (step.Relation is ReverseRelation reverse)
            {
                work.Access.RequireVisible(step.Target, [reverse.Attribute]);
            }
        }

        work.Access.RequireVisible(route.Owner, [route.Field]);
    }

    private async ValueTask<Value> FollowAsync(FieldPath path, StoredRecord record)
    {
        foreach (var route in path.Routes)
        {
            var reached = record;
            for (var number = 0; number < route.Steps.Count && reached is not null; number++)
            {
                reached = TargetOf(route.Steps[number], reached) is { } target
                    ? await targets.GetOrAdd(target, wanted => new(() => FindAsync(wanted))).Value.ConfigureAwait(false)
                    : null;
            }

            if (reached is not null)
            {
                return reached[route.Field];
            }
        }

        return Value.Missing;
    }

    private static Target? TargetOf(PathStep step, StoredRecord record) => step.Relation switch
    {
        ReverseRelation reverse => new Target(step.Target, record.Id, reverse),
        UserRelation user when record[user.Attribute] is { Kind: ValueKind.Text } id => new Target(step.Target, id.Text),

        // A newer schema may have stored what this one has no target for.
        RefRelation { Attribute: var attribute }
            when record[attribute] is { Kind: ValueKind.Text } value
                && attribute.Type.Allows(value)
                && attribute.Reference!.KeyOf(value) is var key
                && key.Object == step.Target.Name => new Target(step.Target, key.Id),
        _ => null,
    };

    private async Task<StoredRecord?> FindAsync(Target target)
    {
        var record = target switch
        {
            _ when target.Schema == UserType.Shown => await UserNames.FindAsync(work, target.Id).ConfigureAwait(false),
            _ when work.Access.Reach(target.Schema, target.Back?.Operation ?? Operation.Get) is null => null,
            { Back: { } back } => await HolderAsync(target.Schema, back.HoldersOf(target.Id)).ConfigureAwait(false),
            _ => await work.Reader.FindAsync(target.Schema, target.Id).ConfigureAwait(false),
        };
        var kept = record?.Keeping(neededFields.Contains);
        return Interlocked.Add(ref heldBytes, kept?.Json.Length ?? 0) <= work.Limits.MaxReplyBytes
            ? kept
            : throw new LimitExceededException(
                nameof(RelateLimits.MaxReplyBytes),
                $"The values beyond this query's refs take more than {work.Limits.MaxReplyBytes} bytes. Narrow it with a filter");
    }

    private async ValueTask<StoredRecord?> HolderAsync(ObjectSchema schema, Filter holders) =>
        await work.Reader.PageAsync(new Query(schema, holders) { Limit = 1 }).ConfigureAwait(false) is { Records: [var holder] }
            ? holder
            : null;

    /// <summary>The record with an id or, going back along a one-to-one ref, the one that names the id.</summary>
    private readonly record struct Target(ObjectSchema Schema, string Id, ReverseRelation? Back = null);
}
