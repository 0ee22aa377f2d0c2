using System.Text.Json;
using Relate.Engine;
using Relate.Http;

namespace Relate.Accounts;

internal sealed class AccountScheme(AccountSetup setup, TimeProvider time) : IBearerScheme
{
    public string Name => "password";

    public bool IsOn => setup.HasAccounts;

    public ValueTask<Caller?> ReadAsync(HttpContext context, string token) => new(TokenPair.CallerOf(token, time.GetUtcNow()));

    public void Describe(Utf8JsonWriter writer)
    {
        writer.WriteBoolean("register", setup.Accounts.SignUp != SignUp.Nowhere);
        writer.WriteBoolean("magicLink", setup.Accounts.MagicLinks);
    }
}
