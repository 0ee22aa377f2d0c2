namespace Relate.Engine;

/// <summary>Whom a session works for.</summary>
internal abstract class Caller
{
    /// <summary>The application's own code and the command line.</summary>
    public static Caller Trusted { get; } = new TrustedCaller();

    /// <summary>The policy under which they were last accepted, or null if they have not been.</summary>
    public AccessPolicy? Accepted { get; private set; }

    /// <summary>For the log: the id of the user or key, once it is known, even if they were then refused.</summary>
    public string? KnownAs { get => field ?? Accepted?.CallerId; protected set; }

    /// <summary>The key under which the rate limiter counts the caller; never a secret. Null counts them by IP address.</summary>
    public virtual string? RateKey => null;

    /// <summary>True if the same credentials can hold in more than one workspace.</summary>
    public virtual bool IsPortable => false;

    /// <summary>Resolves the caller, and lets them into the session's scope or refuses them.</summary>
    public async ValueTask<AccessRules> AdmitAsync(UnitOfWork work)
    {
        var policy = Accepted = await ResolveAsync(work).ConfigureAwait(false);
        var scope = work.Scope;
        return new AccessRules(scope is null ? policy : ScopeGate.Enter(scope, policy, work.Schema), scope);
    }

    /// <summary>
    /// The error from a workspace that does not know the caller. It is the same if the workspace does not exist.
    /// </summary>
    public virtual RelateException StrangerTo(string workspace) => new AccessEntryNotFoundException("workspace", workspace);

    /// <summary>For a portable caller, whether the workspace of <paramref name="work"/> knows them.</summary>
    public virtual ValueTask<bool> BelongsAsync(UnitOfWork work) => new(IsPortable);

    /// <summary>Makes their user record, in a trusted write, after they threw <see cref="FirstSignInException"/>.</summary>
    public virtual ValueTask EnrolAsync(UnitOfWork work) => ValueTask.CompletedTask;

    /// <summary>
    /// Finds out what the caller may do, or refuses them. It reads their user and roles in the request's own transaction, so a
    /// ban takes effect at once, like any other write that the request must see.
    /// </summary>
    public abstract ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work);

    private sealed class TrustedCaller : Caller
    {
        public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(AccessPolicy.Unrestricted);
    }
}
