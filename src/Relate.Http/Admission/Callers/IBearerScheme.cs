using System.Text.Json;
using Relate.Engine;

namespace Relate.Http;

/// <summary>A way to sign in: it turns its own kind of bearer token into a caller.</summary>
internal interface IBearerScheme
{
    /// <summary>What <c>GET /auth/methods</c> lists it as.</summary>
    string Name { get; }

    /// <summary>False if the settings leave it off. It is then neither listed nor asked.</summary>
    bool IsOn { get; }

    /// <summary>
    /// True if the scheme's tokens have no mark of their own, as API keys have a prefix. Such a scheme is asked last.
    /// </summary>
    bool IsFallback => false;

    /// <summary>
    /// Makes the checks that need no store, such as of a signature. The returned <see cref="Caller"/> makes the others, such as
    /// whether a key has been revoked, inside each transaction.
    /// </summary>
    /// <returns>Null if the token is not of this kind.</returns>
    /// <exception cref="UnauthorizedException">The token is of this kind, but is invalid.</exception>
    ValueTask<Caller?> ReadAsync(HttpContext context, string token);

    /// <summary>Writes, as properties, what a client needs in order to sign in. Anyone can read it.</summary>
    void Describe(Utf8JsonWriter writer)
    {
    }
}
