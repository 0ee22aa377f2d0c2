using Relate.Engine;
using Relate.Users;

namespace Relate.Testing;

/// <summary>Clients that call a closed API as somebody.</summary>
internal static class TestCallers
{
    public static ApiClient As(this ApiClient client, string token) => client.With("Authorization", $"Bearer {token}");

    public static ApiClient In(this ApiClient client, string workspace) => client.With("Relate-Workspace", workspace);

    /// <summary>Makes a key in the default workspace, as the command line does.</summary>
    public static async Task<string> NewKeyAsync(this TestApi api, params string[] roles)
    {
        var secret = KeySecret.Generate();
        await api.Engine.Open(Caller.Trusted).WriteAsync(work => new KeyStore(work).CreateAsync(secret, roles), default);
        return secret.Text;
    }

    /// <summary>A client with a new key that has these roles.</summary>
    public static async Task<ApiClient> WithKeyAsync(this TestApi api, params string[] roles) =>
        api.As(await api.NewKeyAsync(roles));

    public static async Task<string> IdAsync(this ApiClient client) => (await client.MustAsync("GET /auth/me"))["id"]!;

    /// <summary>The status with the error's code and field, if any.</summary>
    public static async Task<string> OutcomeAsync(this ApiClient client, string request, string? json = null) =>
        (await client.SendAsync(request, json)).Outcome;
}
