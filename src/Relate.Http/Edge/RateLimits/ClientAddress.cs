using System.Net;
using System.Net.Sockets;

namespace Relate.Http;

/// <summary>Where a request comes from, as limits count it.</summary>
internal static class ClientAddress
{
    /// <summary>IPv6 addresses are counted by their first 64 bits, since one customer usually has all that share them.</summary>
    private const int IPv6NetworkBytes = 8;

    public static string Of(HttpContext context, RateLimitOptions settings)
    {
        var forwarded = settings.AddressHeader is { Length: > 0 } header ? context.Request.Headers[header].ToString() : "";
        var address = IPEndPoint.TryParse(forwarded.AsSpan(forwarded.LastIndexOf(',') + 1).Trim(), out var client)
            ? client.Address
            : context.Connection.RemoteIpAddress ?? IPAddress.None;
        return address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false }
            ? Convert.ToHexString(address.GetAddressBytes(), 0, IPv6NetworkBytes)
            : address.MapToIPv4().ToString();
    }
}
