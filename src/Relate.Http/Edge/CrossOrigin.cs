namespace Relate.Http;

/// <summary>Lets the pages of listed origins call the API. Cookies play no part in it, so none are allowed.</summary>
internal static class CrossOrigin
{
    private static readonly TimeSpan PreflightLifetime = TimeSpan.FromMinutes(10);

    /// <summary>
    /// The reply headers that a page may read. The Functions host answers preflights itself, but exposes no headers.
    /// </summary>
    private static readonly string[] Exposed =
    [
        "Content-Disposition", "Content-Range", "Content-Total", "ETag", "Idempotent-Replayed", "Link", "Location", "RateLimit",
        "RateLimit-Policy", "Retry-After", "Server-Timing", "WWW-Authenticate", EdgeHeaders.RequestId,
        IdempotentRequest.WithheldHeader,
    ];

    public static void UseCrossOrigin(this IApplicationBuilder api, CorsOptions settings)
    {
        if (settings.Origins.Count > 0)
        {
            api.UseCors(policy => policy.WithOrigins([.. settings.Origins])
                .AllowAnyMethod()
                .AllowAnyHeader()
                .WithExposedHeaders(Exposed)
                .SetPreflightMaxAge(PreflightLifetime));
        }
    }
}
