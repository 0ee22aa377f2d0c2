using System.Net;
using Microsoft.AspNetCore.Http;

namespace Relate.Functions.Tests.StandIn;

/// <summary>
/// The proxy that stands before the host on Azure. Every request reaches the host from its address, and it names the caller
/// in headers. The addresses here only ever go into headers.
/// </summary>
/// <param name="ClientIpIsTheCaller">
/// True as on App Service. On Linux Consumption, <c>CLIENT-IP</c> is an address inside Azure. Flex could be either.
/// </param>
internal sealed record AzureFrontEnd(bool ClientIpIsTheCaller)
{
    /// <summary>The header in which a test says where its request comes from. The host never sees it.</summary>
    public const string CallerHeader = "Test-Caller";

    private static readonly IPAddress OwnAddress = IPAddress.Parse("10.0.32.17");

    public void Forward(HttpContext context)
    {
        var (headers, port) = (context.Request.Headers, context.Connection.RemotePort);
        var address = headers.Remove(CallerHeader, out var named) ? $"{named}" : "192.0.2.1";
        var caller = new IPEndPoint(IPAddress.Parse(address), port);
        headers["X-Forwarded-For"] = string.Join(", ", [.. headers["X-Forwarded-For"], $"{caller}"]);
        headers["CLIENT-IP"] = $"{(ClientIpIsTheCaller ? caller : new IPEndPoint(OwnAddress, port))}";
        context.Connection.RemoteIpAddress = OwnAddress;
    }
}
