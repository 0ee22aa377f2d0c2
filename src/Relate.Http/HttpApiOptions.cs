namespace Relate.Http;

/// <summary>The settings of the HTTP API, from the <c>Relate</c> section.</summary>
public sealed class HttpApiOptions
{
    internal const string Section = "Relate";

    /// <summary>
    /// Makes every caller an admin, for development. Requests are then taken only from this machine, under a loopback
    /// <c>Host</c>, and from no browser origin but the API's own and those in <see cref="Cors"/>.
    /// </summary>
    public bool Open { get; set; }

    /// <summary>Which web pages may call the API.</summary>
    public CorsSettings Cors { get; } = new();

    /// <summary>Maps the application's own routes under the API's prefix, so that they run in both hosts.</summary>
    public Action<IEndpointRouteBuilder>? MapRoutes { get; set; }

    internal IEnumerable<string> Faults() =>
        Cors.Origins
            .Where(origin => !Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                || !origin.Equals(uri.GetLeftPart(UriPartial.Authority), StringComparison.OrdinalIgnoreCase))
            .Select(
                origin => $"{Section}:Cors:Origins has \"{origin}\", which is not an origin such as https://app.example.com.");
}

/// <summary>The settings under <c>Relate:Cors</c>.</summary>
public sealed class CorsSettings
{
    /// <summary>Origins such as <c>https://app.example.com</c>, with no path.</summary>
    public IList<string> Origins { get; } = [];
}
