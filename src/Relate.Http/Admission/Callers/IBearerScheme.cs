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

    /// <summary>True if it cannot tell its own tokens from others' at a glance, and so is asked last.</summary>
    bool IsFallback => false;

    /// <summary>Checks what can be checked without the store. The caller does the rest inside each transaction.</summary>
    /// <returns>Null if the token is not of this kind.</returns>
    /// <exception cref="UnauthorizedException">It is of this kind, and does not hold.</exception>
    ValueTask<Caller?> ReadAsync(HttpContext context, string token);

    /// <summary>Writes, as properties, what a client needs in order to sign in. Anyone can read it.</summary>
    void Describe(Utf8JsonWriter writer)
    {
    }
}
