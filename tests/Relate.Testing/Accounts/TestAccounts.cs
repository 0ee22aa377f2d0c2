namespace Relate.Testing;

/// <summary>The requests of a user with an account.</summary>
internal static class TestAccounts
{
    public const string Email = "ada@example.com";
    public const string Password = "Analytical-1843";

    public static Task<ApiReply> RegisterAsync(this ApiClient api, string email = Email, string password = Password) =>
        api.SendAsync("POST /auth/register", $$"""{ "name": "Ada", "email": "{{email}}", "password": "{{password}}" }""");

    public static Task<ApiReply> VerifyEmailAsync(this ApiClient api, string token) =>
        api.SendAsync("POST /auth/verify-email", $$"""{ "token": "{{token}}" }""");

    public static Task<ApiReply> LogInAsync(this ApiClient api, string email = Email, string password = Password) =>
        api.SendAsync("POST /auth/login", $$"""{ "email": "{{email}}", "password": "{{password}}" }""");

    public static Task<ApiReply> RefreshAsync(this ApiClient api, ApiReply logIn) =>
        api.SendAsync("POST /auth/refresh", $$"""{ "refreshToken": "{{logIn["refreshToken"]}}" }""");

    /// <summary>Registers, confirms the address and logs in.</summary>
    public static async Task<ApiReply> SignUpAsync(this ApiClient api, SmtpListener smtp)
    {
        await api.RegisterAsync();
        await api.VerifyEmailAsync((await smtp.NextAsync()).Token);
        return await api.LogInAsync();
    }

    /// <summary>A client with the access token of a log-in or of an OAuth grant.</summary>
    public static ApiClient Holding(this ApiClient api, ApiReply tokens) =>
        api.As(tokens["accessToken"] ?? tokens["access_token"] ?? throw new InvalidOperationException(tokens.Text));
}
