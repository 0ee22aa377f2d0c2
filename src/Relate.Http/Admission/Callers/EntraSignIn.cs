using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Users;

namespace Relate.Http;

/// <summary>Entra signs in a user who has its object id, or whom a directory has provisioned under their name.</summary>
internal sealed class EntraSignIn(IOptions<EntraOptions> options) : ISignInMethod
{
    public async ValueTask<bool> AdmitsAsync(UnitOfWork work, string userId)
    {
        var users = new UserStore(work);
        return options.Value.IsOn && await users.IdentitiesAsync(await users.GetAsync(userId)) is not [];
    }
}
