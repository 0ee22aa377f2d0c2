using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Relate.Accounts;
using Relate.Http;

namespace Relate;

/// <summary>Lets people sign up with an email address, and other apps get tokens by OAuth.</summary>
public static class AccountsRegistration
{
    /// <summary>
    /// Adds accounts and the OAuth server to the HTTP API. Each is off until it is set up, under <c>Relate:Accounts</c> and
    /// <c>Relate:OAuth</c>, or the API is open. Neither does any work before one of its routes or tokens is met.
    /// </summary>
    public static RelateBuilder AddAccounts(this RelateBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        if (builder.Services.Any(service => service.ServiceType == typeof(AccountSetup)))
        {
            return builder;
        }

        builder.AddSettings<AccountSettings>(AccountSettings.Section, settings => settings.Faults())
            .AddSettings<OAuthSettings>(OAuthSettings.Section, settings => settings.Faults());
        builder.Services.AddOptions<AccountSettings>().Validate<IOptions<OAuthSettings>, IOptions<HttpApiOptions>>(
            (accounts, oauth, api) =>
                api.Value.Open || !string.IsNullOrEmpty(accounts.Url) || !(accounts.Mail.IsSet || oauth.Value.ProtectsKeys),
            $"Accounts and OAuth need {AccountSettings.Section}:Url, the address of this app, such as https://app.example.com.");
        builder.Services.AddSingleton<AccountSetup>();
        return builder.AddAccountObjects().AddPasswordAccounts().AddOAuth().AddRoutesOf(typeof(AccountsRegistration).Assembly);
    }

    /// <summary>Adds only the system objects of accounts, for commands such as <c>relate verify</c>.</summary>
    internal static RelateBuilder AddAccountObjects(this RelateBuilder builder) => builder.AddSystemObjects(
        Account.Schema, Link.Schema, SignIn.Schema, OAuthClient.Schema, OAuthToken.Schema, SigningKey.Schema);

    private static RelateBuilder AddPasswordAccounts(this RelateBuilder builder)
    {
        builder.Services
            .AddSingleton<PasswordCheck>()
            .AddSingleton<PasswordChanges>()
            .AddSingleton<SignUps>()
            .AddSingleton<LogIns>()
            .AddSingleton<Mailer>()
            .AddSingleton<Postbox>()
            .AddHostedService(services => services.GetRequiredService<Postbox>());
        return builder
            .AddBearerScheme<AccountScheme>()
            .AddSignInMethod<AccountSignIn>()
            .AddChore<AttemptLimits>("delete expired counts of attempts", attempts => attempts.DeleteExpiredAsync)
            .AddChore(Expiry.ChoreFor("links", Link.Schema))
            .AddChore(Expiry.ChoreFor("sign-ins", SignIn.Schema));
    }

    private static RelateBuilder AddOAuth(this RelateBuilder builder)
    {
        builder.Services
            .AddSingleton<KeySeal>()
            .AddSingleton<KeyRing>()
            .AddSingleton<AccessTokenReader>()
            .AddSingleton<OAuthServer>()
            .TryAddEnumerable(ServiceDescriptor.Singleton<ISecurityDescription, OAuthSecurity>());
        return builder
            .AddBearerScheme<OAuthScheme>()
            .AddSignInMethod<ClientSignIn>()
            .AddChore(Expiry.ChoreFor("OAuth tokens", OAuthToken.Schema));
    }
}
