using Relate.Engine;
using Relate.Model;

namespace Relate.Users;

/// <summary>Whoever sent no credentials.</summary>
internal sealed class AnonymousCaller : Caller
{
    /// <summary>This needs no storage, so that those who are not welcome can be turned away at no cost.</summary>
    public static bool IsWelcome(RelateSchema schema, ScopeSchema? scope) =>
        schema.Access.AnonymousRole is not null || scope?.AllowsAnonymous is true;

    public static RolePolicy PolicyUnder(RelateSchema schema) =>
        new(Principal.Anonymous, schema.Access.AnonymousRole is { } role ? [role] : []);

    public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => IsWelcome(work.Schema, work.Scope)
        ? new(PolicyUnder(work.Schema))
        : throw UnauthorizedException.NoCredentials();
}
