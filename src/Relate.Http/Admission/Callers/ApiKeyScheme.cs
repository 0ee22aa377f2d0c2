using Relate.Engine;
using Relate.Users;

namespace Relate.Http;

internal sealed class ApiKeyScheme : IBearerScheme
{
    public string Name => "apiKey";

    public bool IsOn => true;

    public ValueTask<Caller?> ReadAsync(HttpContext context, string token) =>
        KeySecret.Parse(token) is { } secret ? new(new KeyCaller(secret))
        : token.StartsWith(KeySecret.Prefix, StringComparison.Ordinal)
            ? throw new UnauthorizedException("This API key has the wrong length. Check that all of it was copied.")
            : default;
}
