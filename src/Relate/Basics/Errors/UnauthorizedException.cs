namespace Relate;

/// <summary>The caller sent no credentials, or ones that do not hold.</summary>
public sealed class UnauthorizedException : RelateException
{
    internal UnauthorizedException(string message)
        : base("UNAUTHORIZED", message)
    {
    }

    internal static UnauthorizedException NoCredentials() =>
        new("This needs a signed-in caller. Send a token or an API key as Authorization: Bearer.");
}
