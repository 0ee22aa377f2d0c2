using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>The worker of tests/Relate.TestApp, shared by the tests of a class.</summary>
public sealed class TestApp : IAsyncLifetime
{
    internal FunctionsHost Host { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Host = await FunctionsHost.StartAsync(FunctionsHostOptions.For("tests/Relate.TestApp"));

    public ValueTask DisposeAsync() => Host.DisposeAsync();
}
