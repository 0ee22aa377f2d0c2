using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using OpenIddict.Abstractions;
using OpenIddict.Core;

namespace Relate.Accounts;

/// <summary>Checks client secrets with a fast hash. They are random, so OpenIddict's slow hash would only cost time.</summary>
internal sealed class ApplicationManager(
    IOpenIddictApplicationCache<OAuthClient> cache,
    ILogger<ApplicationManager> logger,
    IOptionsMonitor<OpenIddictCoreOptions> options,
    IOpenIddictApplicationStore<OAuthClient> store)
    : OpenIddictApplicationManager<OAuthClient>(cache, logger, options, store)
{
    protected override ValueTask<bool> ValidateClientSecretAsync(
        string secret, string comparand, CancellationToken cancellationToken = default) =>
        new(Secrets.Matches(secret, comparand));
}
