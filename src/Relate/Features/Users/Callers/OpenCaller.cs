using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>
/// Every caller when the API runs open, with no sign-in: an admin of all workspaces. Field policies still hold.
/// </summary>
internal sealed class OpenCaller(RelateSchema schema) : Caller
{
    private readonly RolePolicy policy =
        new(new Principal("open", "open"), [Role.Of(AccessSchema.AdminRole, [Permission.Parse("*", schema)])]);

    public override bool IsPortable => true;

    public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(policy);
}
