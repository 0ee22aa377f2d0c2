namespace Relate.Accounts;

/// <summary>The claims that tie a token to its <see cref="Accounts.SignIn"/>.</summary>
internal static class TokenClaims
{
    /// <summary>A <see cref="PlacedId"/>.</summary>
    public const string SignIn = "sign_in";

    /// <summary>The secret that renews the sign-in. Only codes and refresh tokens, which are encrypted, have it.</summary>
    public const string Renewal = "renewal";
}
