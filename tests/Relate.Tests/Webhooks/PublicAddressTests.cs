using System.Net;
using Relate.Webhooks;

namespace Relate.Tests.Webhooks;

/// <summary>These only classify addresses. Nothing is dialled.</summary>
public sealed class PublicAddressTests
{
    [Theory]
    [InlineData(false, "0.0.0.0 127.0.0.2 10.1.2.3 172.31.255.255 192.168.0.1 169.254.0.1 100.64.0.1 224.0.0.1 255.255.255.255")]
    [InlineData(false, ":: ::1 ::ffff:127.0.0.1 fe80::1 fd00::1 ff02::1 64:ff9b::7f00:1 2002:7f00:1::")]
    [InlineData(true, "172.32.0.0 100.128.0.0 ::ffff:172.32.0.0 2600::")]
    public void Only_globally_routed_addresses_are_public(bool isPublic, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(isPublic, PublicAddresses.Contain(IPAddress.Parse(address))));
}
