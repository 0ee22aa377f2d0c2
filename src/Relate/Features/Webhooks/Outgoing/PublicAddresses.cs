using System.Net;
using System.Net.Sockets;

namespace Relate.Webhooks;

internal static class PublicAddresses
{
    /// <summary>All other IPv6 is local, reserved, or a translation of IPv4 that could hide a private address.</summary>
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    /// <summary>
    /// IANA's special-purpose ranges, and the one public address at which Azure serves a machine's own platform.
    /// </summary>
    private static readonly IPNetwork[] Reserved = Array.ConvertAll(
        [
            "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "168.63.129.16/32", "169.254.0.0/16", "172.16.0.0/12",
            "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24",
            "203.0.113.0/24", "224.0.0.0/3", "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20",
        ],
        (string range) => IPNetwork.Parse(range));

    public static bool Contain(IPAddress address)
    {
        var plain = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
        return (plain.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(plain))
            && !Array.Exists(Reserved, range => range.Contains(plain));
    }
}
