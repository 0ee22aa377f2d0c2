using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Options;

namespace Relate.Webhooks;

internal delegate Task<IPAddress[]> HostResolver(string host, CancellationToken cancellationToken);

/// <summary>
/// Keeps outgoing webhooks away from the network that the application runs in. The addresses that are checked are the very
/// ones that are dialled, so a name cannot be public for the check and private for the call.
/// </summary>
internal sealed class TargetGuard(HostResolver resolve, IOptions<WebhookOptions> options)
{
    private const string WayOut = $"To allow it, list the host in the setting {WebhookOptions.Section}:AllowedHosts.";

    private readonly WebhookOptions settings = options.Value;

    /// <summary>What is wrong with a URL that can be seen without resolving it, or null.</summary>
    public string? ObjectionTo(Uri url) =>
        url.UserInfo.Length > 0 ? "The URL cannot hold a user name or a password. The target can check the signature."
        : IsAllowed(url.IdnHost) ? null
        : url.Scheme != Uri.UriSchemeHttps ? $"The URL must be https. {WayOut}"
        : url.IsLoopback || (IPAddress.TryParse(url.IdnHost, out var address) && !PublicAddresses.Contain(address))
            ? NotPublic(url.IdnHost)
        : null;

    /// <exception cref="HttpRequestException">The host has an address that is not public.</exception>
    public async ValueTask<Stream> ConnectAsync(DnsEndPoint target, CancellationToken cancellationToken)
    {
        var addresses = IPAddress.TryParse(target.Host, out var literal)
            ? [literal]
            : await resolve(target.Host, cancellationToken).ConfigureAwait(false);
        if (addresses.Length == 0 || !(IsAllowed(target.Host) || addresses.All(PublicAddresses.Contain)))
        {
            throw new HttpRequestException(NotPublic(target.Host));
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, target.Port, cancellationToken).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static string NotPublic(string host) => $"{Quote.Text(host)} is not on a public address. {WayOut}";

    private bool IsAllowed(string host) =>
        settings.AllowsAnyTarget
        || settings.AllowedHosts.Any(
            allowed => allowed.Trim('[', ']').Equals(host.Trim('[', ']'), StringComparison.OrdinalIgnoreCase));
}
