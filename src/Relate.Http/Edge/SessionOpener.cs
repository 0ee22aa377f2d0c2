using Microsoft.Extensions.Options;
using Relate.Access;
using Relate.Engine;

namespace Relate.Http;

/// <summary>Works out who is calling, and in which workspace.</summary>
internal sealed class SessionOpener(RelateEngine engine, IOptions<HttpApiOptions> options)
{
    private readonly bool isOpen = options.Value.Open;

    public ValueTask<Session> OpenAsync(HttpContext context) =>
        isOpen
            ? new(engine.Open(Caller.Trusted))
            : throw new HttpRefusalException(
                StatusCodes.Status401Unauthorized, "UNAUTHORIZED", $"{context.Request.Method} here needs a signed-in caller.");
}
