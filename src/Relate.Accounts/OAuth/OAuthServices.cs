using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Tokens;
using Relate.Engine;
using static OpenIddict.Abstractions.OpenIddictConstants;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Relate.Accounts;

/// <summary>How OpenIddict is set up.</summary>
internal static class OAuthServices
{
    /// <summary>Comes after OpenIddict's own handlers of an event.</summary>
    private const int Last = int.MaxValue - 100_000;

    public static ServiceProvider Build(IServiceProvider app, IReadOnlyList<SigningKey> keys)
    {
        var services = new ServiceCollection()
            .AddSingleton(app.GetRequiredService<RelateEngine>())
            .AddSingleton(app.GetRequiredService<TimeProvider>())
            .AddSingleton(app.GetRequiredService<AccountSetup>())
            .AddSingleton(app.GetRequiredService<PasswordCheck>())
            .AddSingleton(app.GetRequiredService<AttemptLimits>())
            .AddSingleton<Grants>()
            .AddSingleton<Dialogue>()
            .AddSingleton<AuthorizationEndpoint>()
            .AddSingleton<DeviceEndpoint>()
            .AddSingleton<TokenEndpoint>()
            .AddSingleton<UserInfoEndpoint>();

        // Below this level OpenIddict logs whole requests, with what users typed into the forms.
        services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Warning)
            .AddProvider(new AppLog(app.GetRequiredService<ILoggerFactory>())));
        services.AddOpenIddict()
            .AddCore(core => core.DisableEntityCaching()
                .SetDefaultApplicationEntity<OAuthClient>()
                .SetDefaultTokenEntity<OAuthToken>()
                .ReplaceApplicationManager<OAuthClient, ApplicationManager>()
                .ReplaceApplicationStore<OAuthClient, ApplicationStore>()
                .ReplaceTokenStore<OAuthToken, TokenStore>())
            .AddServer(server => server
                .OfferEndpoints()
                .OfferFlows(app.GetRequiredService<RelateSchema>())
                .SetLifetimes(app.GetRequiredService<AccountSetup>().Accounts)
                .UseKeys(keys, app.GetRequiredService<KeySeal>()));
        return services.BuildServiceProvider();
    }

    private static OpenIddictServerBuilder OfferEndpoints(this OpenIddictServerBuilder server)
    {
        // OpenIddict's https check fails behind a proxy that ends TLS. The Url setting already requires https, except on
        // loopback.
        server.UseAspNetCore()
            .DisableTransportSecurityRequirement()
            .EnableAuthorizationEndpointPassthrough()
            .EnableEndUserVerificationEndpointPassthrough()
            .EnableTokenEndpointPassthrough()
            .EnableUserInfoEndpointPassthrough()
            .EnableErrorPassthrough();
        return server
            .SetConfigurationEndpointUris(OAuthPaths.Discovery)
            .SetJsonWebKeySetEndpointUris(OAuthPaths.Keys)
            .SetAuthorizationEndpointUris(OAuthPaths.Authorize)
            .SetTokenEndpointUris(OAuthPaths.Token)
            .SetDeviceAuthorizationEndpointUris(OAuthPaths.DeviceAuthorization)
            .SetEndUserVerificationEndpointUris(OAuthPaths.Device)
            .SetRevocationEndpointUris(OAuthPaths.Revoke)
            .SetUserInfoEndpointUris(OAuthPaths.UserInfo);
    }

    /// <remarks>OpenIddict stores no authorizations or scopes here: sign-ins and the schema's permissions replace them.</remarks>
    private static OpenIddictServerBuilder OfferFlows(this OpenIddictServerBuilder server, RelateSchema schema) => server
        .AllowAuthorizationCodeFlow()
        .AllowClientCredentialsFlow()
        .AllowDeviceAuthorizationFlow()
        .AllowRefreshTokenFlow()
        .RequireProofKeyForCodeExchange()
        .DisableAuthorizationStorage()
        .DisableScopeValidation()
        .IgnoreScopePermissions()
        .RegisterScopes([.. OAuthScopes.Listed(schema)])
        .RegisterClaims(Claims.Name, Claims.Email, Claims.EmailVerified, Claims.AuthenticationTime)
        .AddEventHandler<ValidateAuthorizationRequestContext>(on => on.UseSingletonHandler<ServerEvents>().SetOrder(Last))
        .AddEventHandler<ValidateDeviceAuthorizationRequestContext>(on => on.UseSingletonHandler<ServerEvents>().SetOrder(Last))
        .AddEventHandler<ValidateTokenRequestContext>(on => on.UseSingletonHandler<ServerEvents>().SetOrder(Last))
        .AddEventHandler<HandleRevocationRequestContext>(on => on.UseSingletonHandler<ServerEvents>().SetOrder(Last))
        .Configure(options =>
        {
            options.CodeChallengeMethods.Remove(CodeChallengeMethods.Plain);

            // Clients sign in with secrets, not private keys. And form_post needs a script, which these pages may not run.
            options.ClientAuthenticationMethods.Remove(ClientAuthenticationMethods.PrivateKeyJwt);
            options.ResponseModes.Remove(ResponseModes.FormPost);
        });

    private static OpenIddictServerBuilder SetLifetimes(this OpenIddictServerBuilder server, AccountSettings settings) => server
        .SetAccessTokenLifetime(settings.AccessTokenLifetime)
        .SetIdentityTokenLifetime(settings.AccessTokenLifetime)
        .SetRefreshTokenLifetime(settings.RefreshTokenLifetime)
        .SetRefreshTokenReuseLeeway(null)
        .SetAuthorizationCodeLifetime(Grants.CodeLifetime)
        .SetDeviceCodeLifetime(Grants.DeviceLifetime)
        .SetUserCodeLifetime(Grants.DeviceLifetime);

    /// <summary>OpenIddict issues with the first keys that it is given, and accepts all.</summary>
    private static void UseKeys(this OpenIddictServerBuilder server, IReadOnlyList<SigningKey> keys, KeySeal seal)
    {
        server.DisableAccessTokenEncryption();
        foreach (var key in keys)
        {
            var material = KeyMaterial.FromBytes(seal.Open(key.Sealed));
            server.AddSigningKey(new RsaSecurityKey(material.Signing) { KeyId = key.Id })
                .AddEncryptionKey(new SymmetricSecurityKey(material.Encryption) { KeyId = $"{key.Id}.aes" });
        }
    }

    private sealed class AppLog(ILoggerFactory app) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => app.CreateLogger(categoryName);

        public void Dispose()
        {
        }
    }
}
