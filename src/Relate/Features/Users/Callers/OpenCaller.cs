using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Everyone under the open switch: an admin of every workspace, bound by field policies as any admin is.</summary>
internal sealed class OpenCaller(RelateSchema schema) : Caller
{
    private readonly RolePolicy policy =
        new(new Principal("open", "open"), [Role.Of(AccessSchema.AdminRole, [Permission.Parse("*", schema)])]);

    public override bool IsPortable => true;

    public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(policy);
}
