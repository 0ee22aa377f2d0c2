using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Accounts;

/// <summary>
/// Runs OpenIddict in services of its own, which are built for the first request that needs them and again when the keys
/// change. So the rest of the API pays nothing for it, and an application's own authentication is left alone.
/// </summary>
internal sealed class OAuthServer(AccountSetup setup, KeyRing ring, IServiceProvider app) : IDisposable
{
    private readonly SemaphoreSlim building = new(1);
    private volatile Built? built;

    /// <param name="http">The request.</param>
    /// <param name="path">The endpoint's path under the issuer.</param>
    /// <param name="decide">Gets a request that OpenIddict has checked and left for the server to answer.</param>
    public async Task ServeAsync(HttpContext http, string path, RequestDelegate? decide)
    {
        var request = http.Request;
        if (HttpMethods.IsPost(request.Method))
        {
            await Forms.ReceiveAsync(request);
        }

        await using var scope = (await ServicesAsync(http.RequestAborted)).CreateAsyncScope();
        var outer = (http.RequestServices, request.Scheme, request.Host, request.PathBase, request.Path);
        var issuer = new Uri(setup.AuthUrl(request));
        try
        {
            // OpenIddict makes the issuer and every address that it publishes from these.
            (request.Scheme, request.Host) = (issuer.Scheme, HostString.FromUriComponent(issuer.Authority));
            (request.PathBase, request.Path) = (PathString.FromUriComponent(issuer), path);
            http.RequestServices = scope.ServiceProvider;
            var handlers = scope.ServiceProvider.GetRequiredService<IAuthenticationHandlerProvider>();
            var handler = (IAuthenticationRequestHandler)(await handlers.GetHandlerAsync(http, Grants.Scheme))!;
            if (!await handler.HandleRequestAsync() && decide is not null)
            {
                await decide(http);
            }
        }
        finally
        {
            (http.RequestServices, request.Scheme, request.Host, request.PathBase, request.Path) = outer;
        }
    }

    public void Dispose()
    {
        built?.Services.Dispose();
        building.Dispose();
    }

    /// <summary>The keys are read for each request, so a rotation on one instance holds at once on all.</summary>
    private async ValueTask<IServiceProvider> ServicesAsync(CancellationToken cancellationToken)
    {
        var keys = await ring.ListAsync(cancellationToken);
        if (!ring.IsDue(keys) && built is { } ready && ready.IsFor(keys))
        {
            return ready.Services;
        }

        await building.WaitAsync(cancellationToken);
        try
        {
            keys = await ring.ListAsync(cancellationToken);
            keys = ring.IsDue(keys) ? await ring.RenewAsync(cancellationToken) : keys;

            // Requests may still be using the services that are replaced, so those are left to the garbage collector.
            built = built?.IsFor(keys) is true ? built : new Built(keys, OAuthServices.Build(app, keys));
            return built.Services;
        }
        finally
        {
            building.Release();
        }
    }

    private sealed record Built(List<SigningKey> Keys, ServiceProvider Services)
    {
        public bool IsFor(List<SigningKey> keys) => keys.Select(key => key.Id).SequenceEqual(Keys.Select(key => key.Id));
    }
}
