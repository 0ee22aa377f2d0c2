using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.Extensions.Options;

namespace Relate.Http;

/// <summary>
/// Compresses replies that are worth it, under options of its own that leave the application's alone. Over HTTPS that is
/// safe because no credential is a cookie: another site cannot make a browser send requests as the user.
/// </summary>
internal sealed class ReplyCompression(IServiceProvider services) : ResponseCompressionProvider(services, Settings())
{
    /// <summary>A reply that fits one packet arrives no sooner for being smaller.</summary>
    private const int LeastBytes = 1400;

    public override bool ShouldCompressResponse(HttpContext context) =>
        context.Response.ContentLength is not < LeastBytes && base.ShouldCompressResponse(context);

    private static IOptions<ResponseCompressionOptions> Settings() => Options.Create(new ResponseCompressionOptions
    {
        EnableForHttps = true,
        MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, "text/csv", "application/x-ndjson", "application/scim+json"],
    });
}
