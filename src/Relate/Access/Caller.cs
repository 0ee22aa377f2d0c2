using Relate.Engine;

namespace Relate.Access;

/// <summary>Whom a session works for.</summary>
internal abstract class Caller
{
    /// <summary>The application's own code, the command line, and everyone under the open switch.</summary>
    public static Caller Trusted { get; } = new TrustedCaller();

    /// <summary>
    /// Finds out what the caller may do, or refuses them. It reads inside the transaction, so the one head check that
    /// proves the request's data also proves that the caller has not been banned since.
    /// </summary>
    public abstract ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work);

    private sealed class TrustedCaller : Caller
    {
        public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(AccessPolicy.Unrestricted);
    }
}
