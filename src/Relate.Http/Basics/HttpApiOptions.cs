namespace Relate.Http;

/// <summary>The settings of the HTTP API, from the <c>Relate</c> section.</summary>
public sealed class HttpApiOptions
{
    internal const string Section = "Relate";

    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(1);

    /// <summary>
    /// Makes every caller an admin, for development. Requests are then taken only from this machine, under a loopback
    /// <c>Host</c>, and from no browser origin but the API's own and those in <see cref="Cors"/>.
    /// </summary>
    public bool Open { get; set; }

    /// <summary>Which web pages may call the API.</summary>
    public CorsOptions Cors { get; } = new();

    /// <summary>How many requests a caller or an address may make.</summary>
    public RateLimitOptions RateLimit { get; } = new();

    /// <summary>How long a request may take before its reply starts.</summary>
    public TimeSpan RequestTimeout { get; set; } = TimeSpan.FromSeconds(60);

    /// <summary>The same for an import or a blob. Azure itself gives up after 230 seconds.</summary>
    public TimeSpan UploadTimeout { get; set; } = TimeSpan.FromSeconds(220);

    /// <summary>
    /// Maps the application's own routes under the API's prefix, so that they run in both hosts. Each needs a signed-in
    /// caller, unless it has a <see cref="Guard"/> or another policy, or allows anonymous callers.
    /// </summary>
    public Action<IEndpointRouteBuilder>? MapRoutes { get; set; }

    internal List<(string Scope, Func<HttpContext, RequestDelegate, Task> Middleware)> ScopeMiddleware { get; } = [];

    /// <summary>Runs middleware around every route of one scope of relate.json, in the order in which it was added.</summary>
    public HttpApiOptions UseInScope(string scope, Func<HttpContext, RequestDelegate, Task> middleware)
    {
        ArgumentNullException.ThrowIfNull(middleware);
        ScopeMiddleware.Add((scope, middleware));
        return this;
    }

    internal IEnumerable<string> Faults() => [.. OriginFaults(), .. TimeoutFaults(), .. RateLimit.Faults($"{Section}:RateLimit")];

    private IEnumerable<string> TimeoutFaults() =>
        new[] { (Name: nameof(RequestTimeout), Span: RequestTimeout), (Name: nameof(UploadTimeout), Span: UploadTimeout) }
            .Where(timeout => timeout.Span <= TimeSpan.Zero || timeout.Span >= LongestTimeout)
            .Select(timeout => $"{Section}:{timeout.Name} must be a time of less than a day, such as 00:01:00.");

    private IEnumerable<string> OriginFaults() =>
        Cors.Origins
            .Where(origin => !Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                || !origin.Equals(uri.GetLeftPart(UriPartial.Authority), StringComparison.OrdinalIgnoreCase))
            .Select(
                origin => $"{Section}:Cors:Origins has \"{origin}\", which is not an origin such as https://app.example.com.");
}

/// <summary>The settings under <c>Relate:Cors</c>.</summary>
public sealed class CorsOptions
{
    /// <summary>Origins such as <c>https://app.example.com</c>, with no path.</summary>
    public IList<string> Origins { get; } = [];
}
