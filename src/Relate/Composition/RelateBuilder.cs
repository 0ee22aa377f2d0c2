using Microsoft.Extensions.DependencyInjection;

namespace Relate;

/// <summary>Chooses the schema, the store and the other parts of an application, after <c>AddRelate</c>.</summary>
public sealed class RelateBuilder
{
    internal RelateBuilder(IServiceCollection services) => Services = services;

    /// <summary>The collection that the parts are registered in.</summary>
    public IServiceCollection Services { get; }
}
