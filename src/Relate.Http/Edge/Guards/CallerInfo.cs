using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>The caller of a request, as they were when it was checked.</summary>
public sealed class CallerInfo
{
    private readonly Session session;
    private readonly AccessPolicy policy;

    internal CallerInfo(Session session, AccessPolicy policy)
    {
        this.session = session;
        this.policy = policy;
    }

    /// <summary>The id of the user or key, which is what <c>ownedBy</c> attributes hold.</summary>
    public string Id => policy.CallerId;

    /// <summary>The workspace that the request is for.</summary>
    public string Workspace => session.WorkspaceName;

    /// <summary>The roles that they were given, that their groups bring, and that their token has.</summary>
    public IReadOnlyList<string> Roles => field ??= [.. policy.Roles.Select(role => role.Name)];

    /// <summary>True if they have the permission <c>*</c>.</summary>
    public bool IsAdmin => policy.IsAdmin;

    /// <summary>True if they sent no credentials, and were let in under the anonymous role.</summary>
    public bool IsAnonymous => policy.IsAnonymous;

    /// <summary>True if their token was issued for only some permissions, so that their roles overstate what it may do.</summary>
    public bool IsNarrowed => policy.IsNarrowed;

    /// <summary>The workspace's data under the caller's own rights, which each transaction checks again.</summary>
    public RelateDatabase Database => field ??= new RelateDatabase(session);

    internal Session Session => session;

    internal AccessRules Access => new(policy, null);

    /// <summary>
    /// Whether they have a permission in full. <c>deal.update</c> holds if they may update some deals, and
    /// <c>deal.update:any</c> only if they may update all.
    /// </summary>
    /// <exception cref="RecordValidationException">The permission names nothing in the schema.</exception>
    public bool Has(string permission)
    {
        var wanted = Permission.Parse(permission, session.Engine.Schema);
        var reaches =
            from schema in wanted.Objects
            from action in Permission.SingleActions
            where wanted.Actions.HasFlag(action)
            select policy.Reach(schema, OperationFor(action)) ?? Filter.None;
        return policy.IsAdmin
            || (!wanted.IsEverything
                && wanted.Names.All(policy.Holds)
                && reaches.All(reach => wanted.Ownership == Ownership.Any ? reach == Filter.All : reach != Filter.None));
    }

    private static Operation OperationFor(Actions action) => action switch
    {
        Actions.Create => Operation.Create,
        Actions.Update => Operation.Update,
        Actions.Delete => Operation.Delete,
        _ => Operation.Get,
    };
}
