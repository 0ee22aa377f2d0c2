using Relate.Engine;

namespace Relate.Users;

/// <summary>Whoever sent an API key.</summary>
internal sealed class KeyCaller(KeySecret secret) : Caller
{
    /// <summary>Limits go by the whole key's hash. The id is public, so anyone could use up a limit that went by it.</summary>
    public override string RateKey => secret.Hash;

    public override async ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work)
    {
        if (await new KeyStore(work).FindAsync(secret.Id).ConfigureAwait(false) is not { } key || !secret.Opens(key))
        {
            throw StrangerTo(work.WorkspaceName);
        }

        KnownAs = key.Id;
        return key.StatusAt(work.Now) is not ApiKey.Active and var status
            ? throw new UnauthorizedException($"This API key is {status}. Ask an admin for another.")
            : new RolePolicy(key.Principal, await new RoleStore(work).FindAsync(key.Roles).ConfigureAwait(false));
    }

    public override RelateException StrangerTo(string workspace) =>
        new UnauthorizedException($"This is not an API key of the workspace {Quote.Text(workspace)}.");
}
