using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Http;
using Relate.Scim;

namespace Relate;

/// <summary>Lets a directory, such as Entra or Okta, create and remove users and groups.</summary>
public static class ScimRegistration
{
    /// <summary>Adds SCIM 2.0 to the HTTP API, under <c>/scim/v2</c>, for callers who hold <c>scim.provision</c>.</summary>
    public static RelateBuilder AddScim(this RelateBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<IPathAlias, WorkspaceAddress>());
        return builder.AddScimObjects().AddRoutesOf(typeof(ScimRegistration).Assembly);
    }

    /// <summary>Adds only the system objects of SCIM, for commands such as <c>relate verify</c>.</summary>
    internal static RelateBuilder AddScimObjects(this RelateBuilder builder) =>
        builder.Services.Any(service => !service.IsKeyedService && service.ImplementationInstance == Membership.Schema)
            ? builder
            : builder.AddSystemObjects(ResourceRecords.Users, ResourceRecords.Groups, Membership.Schema);
}
