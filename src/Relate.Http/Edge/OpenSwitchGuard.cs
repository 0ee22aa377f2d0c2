using System.Net;
using Microsoft.Extensions.Options;

namespace Relate.Http;

/// <summary>
/// With <see cref="HttpApiOptions.Open"/> every caller is an admin, so this refuses requests from other machines. It also refuses
/// other sites that are open in the developer's browser, which could post to localhost or point their own host name at 127.0.0.1.
/// </summary>
internal sealed class OpenSwitchGuard(RequestDelegate next, IOptions<HttpApiOptions> options)
{
    private readonly HttpApiOptions settings = options.Value;

    /// <summary>Whether a URL's host can only ever be this machine.</summary>
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IsLoopback(address));

    public Task InvokeAsync(HttpContext context) =>
        settings.Open && Objection(context) is { } objection
            ? throw new ForbiddenException($"The API is open, so it {objection}")
            : next(context);

    private static bool IsLoopback(IPAddress address) =>
        IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);

    private string? Objection(HttpContext context)
    {
        var request = context.Request;
        if (context.Connection.RemoteIpAddress is { } address && !IsLoopback(address))
        {
            return "answers only callers on this machine.";
        }

        if (!IsLoopback(request.Host.Host))
        {
            return $"answers only under a loopback Host, not {Quote.Text(request.Host.Host)}.";
        }

        var origin = request.Headers.Origin.ToString();
        var allowed = settings.Cors.Origins.Append($"{request.Scheme}://{request.Host}");
        return origin.Length == 0 || allowed.Contains(origin, StringComparer.OrdinalIgnoreCase)
            ? null
            : $"answers no page from {Quote.Text(origin)} unless that is in the setting Relate:Cors:Origins.";
    }
}
