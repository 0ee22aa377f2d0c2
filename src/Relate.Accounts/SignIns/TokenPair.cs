using System.Globalization;

namespace Relate.Accounts;

/// <summary>
/// The tokens of a log-in. All its refresh tokens contain the same "family" secret, whose hash is the sign-in's id. So a reused
/// old refresh token leads to its sign-in without being stored. An access token has only the hash, so it cannot be turned into a
/// refresh token.
/// </summary>
/// <remarks>A class and not a record, so that printing one does not print the tokens.</remarks>
internal sealed class TokenPair
{
    private const string AccessPrefix = "ra";
    private const string RefreshPrefix = "rr";

    private TokenPair(string family, AccountSettings settings, DateTimeOffset now)
    {
        SignInId = Secrets.Hash(family);
        AccessLifetime = settings.AccessTokenLifetime;

        // The stored hash covers the expiry, so it cannot be changed.
        AccessToken = $"{AccessPrefix}_{SignInId}_{(now + AccessLifetime).ToUnixTimeSeconds()}_{Secrets.New()}";
        RefreshToken = $"{RefreshPrefix}_{family}_{Secrets.New()}";
        Term = new SignInTerm(RefreshToken, settings.RefreshTokenLifetime, AccessToken);
    }

    public string SignInId { get; }

    public string AccessToken { get; }

    public string RefreshToken { get; }

    public TimeSpan AccessLifetime { get; }

    public SignInTerm Term { get; }

    public static TokenPair First(AccountSettings settings, DateTimeOffset now) => new(Secrets.New(), settings, now);

    /// <returns>Null if the text does not have the form of a refresh token.</returns>
    public static TokenPair? After(string refreshToken, AccountSettings settings, DateTimeOffset now) =>
        refreshToken.Split('_', 4) is [RefreshPrefix, var family, _] ? new(family, settings, now) : null;

    /// <returns>Null if the text does not have the form of an access token.</returns>
    /// <exception cref="UnauthorizedException">It has expired.</exception>
    public static AccountCaller? CallerOf(string accessToken, DateTimeOffset now)
    {
        if (accessToken.Split('_', 5) is not [AccessPrefix, var signInId, var expiry, _]
            || !long.TryParse(expiry, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds))
        {
            return null;
        }

        return seconds > now.ToUnixTimeSeconds()
            ? new AccountCaller(signInId, accessToken)
            : throw new UnauthorizedException("This access token has expired. Get another with the refresh token.");
    }
}
