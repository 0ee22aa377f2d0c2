using Microsoft.Extensions.Configuration;
using Relate.Accounts;

namespace Relate.Functions.Tests.Infra;

public sealed class AccountsTemplateTests
{
    [Fact]
    public async Task By_default_there_is_no_vault_and_accounts_are_off()
    {
        var deployment = await Deployments.Default;

        Assert.Empty(deployment.All("Microsoft.KeyVault/vaults"));
        Assert.All(deployment.Settings.Keys, name => Assert.DoesNotMatch("Accounts|OAuth", name));
    }

    [Fact]
    public async Task The_app_is_given_settings_that_it_accepts_and_the_roles_to_use_the_vault()
    {
        var deployment = await Deployments.WithEveryOption;
        var settings = new ConfigurationBuilder()
            .AddInMemoryCollection(
                deployment.Settings.ToDictionary(pair => pair.Key.Replace("__", ":"), string? (pair) => pair.Value))
            .Build();
        var accounts = settings.GetSection(AccountSettings.Section).Get<AccountSettings>()!;
        var oauth = settings.GetSection(OAuthSettings.Section).Get<OAuthSettings>()!;

        Assert.Empty(accounts.Faults());
        Assert.True(accounts.Mail.UsesSmtp);
        Assert.EndsWith($"SecretName={deployment.Names("Microsoft.KeyVault/vaults/secrets").Single()})", accounts.Mail.Password);
        Assert.Contains($"/keys/{deployment.Names("Microsoft.KeyVault/vaults/keys").Single()}", oauth.KeyVaultKey);
        Assert.Equal(
            ["Key Vault Crypto Service Encryption User on vaults", "Key Vault Secrets User on vaults"],
            deployment.RolesOf("userAssignedIdentities").Where(role => role.EndsWith("vaults", StringComparison.Ordinal)));
    }
}
