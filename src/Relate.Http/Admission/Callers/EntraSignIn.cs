using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Users;

namespace Relate.Http;

/// <summary>
/// Says whether a user can sign in with Entra. They can if they are linked to an Entra object id, or if a directory has
/// provisioned them under their sign-in name.
/// </summary>
internal sealed class EntraSignIn(IOptions<EntraOptions> options) : ISignInMethod
{
    public async ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId)
    {
        var users = new UserStore(work);
        return options.Value.IsOn && await users.IdentitiesAsync(await users.GetAsync(userId)) is not [];
    }
}
