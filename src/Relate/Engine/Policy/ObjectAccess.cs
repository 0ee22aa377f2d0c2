using Relate.Model;

namespace Relate.Engine;

/// <summary>How one caller's roles merge on one object. Each part is worked out when it is first asked for.</summary>
internal sealed class ObjectAccess(ObjectSchema schema, Principal caller, IReadOnlyList<Role> roles, Role? ceiling)
{
    private readonly Filter?[] reaches = new Filter?[(int)Actions.Delete + 1];

    public IReadOnlySet<string> Hidden => field ??= FindHidden();

    /// <remarks>A record that cannot be read cannot be changed either, since the reply or the refusal would show it.</remarks>
    public static Actions ActionsFor(Operation operation) => operation switch
    {
        Operation.Create => Actions.Create,
        Operation.Update => Actions.Read | Actions.Update,
        Operation.Delete => Actions.Read | Actions.Delete,
        Operation.Upsert => Actions.Read | Actions.Create | Actions.Update,
        _ => Actions.Read,
    };

    /// <returns>Null unless every action that the operation takes is allowed on some records.</returns>
    public Filter? Reach(Operation operation) => Permission.SingleActions
        .Where(action => ActionsFor(operation).HasFlag(action))
        .Select(Allowed)
        .Aggregate(Both);

    private static Filter? Both(Filter? one, Filter? other) => one is null || other is null ? null : Filter.And(one, other);

    private Filter? Allowed(Actions action) =>
        reaches[(int)action] ??= ceiling is null
            ? Granted(roles, action)
            : Both(Granted(roles, action), Granted([ceiling], action));

    private Filter? Granted(IEnumerable<Role> by, Actions action) =>
        ReachesOf(by, action) is { Count: > 0 } granted ? Filter.Or(granted) : null;

    private List<Filter> ReachesOf(IEnumerable<Role> by, Actions action) =>
    [
        .. by.SelectMany(role => role.Grants)
            .Where(grant => grant.Covers(schema, action))
            .Select(grant => grant.ReachOf(schema, caller)),
    ];

    private IReadOnlySet<string> FindHidden() => roles.All(role => role.Hidden.Count == 0)
        ? schema.NeverShown
        : schema.Attributes.Where(IsHiddenByRole).Select(attribute => attribute.Name).Concat(schema.NeverShown).ToHashSet();

    /// <summary>
    /// A field is hidden on all records or on none. So it shows only if the roles that show it can read every record that the
    /// roles which hide it can. For example, with one role that reads the caller's own record in full and one that reads everyone
    /// without <c>salary</c>, the salary stays hidden.
    /// </summary>
    private bool IsHiddenByRole(Field attribute)
    {
        var hiding = roles.Where(role => role.Hidden.Contains(attribute)).ToList();
        if (hiding.Count == 0)
        {
            return false;
        }

        var shown = ReachesOf(roles.Except(hiding), Actions.Read);
        var spelt = shown.Select(reach => reach.ToString()).ToHashSet();
        return shown.Count == 0
            || !(shown.Contains(Filter.All) || ReachesOf(hiding, Actions.Read).TrueForAll(reach => spelt.Contains($"{reach}")));
    }
}
