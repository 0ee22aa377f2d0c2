using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Relate.Functions;

/// <summary>
/// Finds the network address of one request's caller on Azure. The host overwrites <c>X-Forwarded-For</c> with the address
/// of Azure's front end, so without this all callers would share one rate limit and one allowance of wrong passwords.
/// </summary>
internal sealed class CallerAddress
{
    /// <summary>Set only on Azure. Elsewhere no front end writes the address headers, so a caller could forge them.</summary>
    public const string AzureSetting = "WEBSITE_SITE_NAME";

    private const string ClientIp = "CLIENT-IP";
    private const string ForwardedFor = "X-Forwarded-For";

    private static readonly IPNetwork[] PrivateNetworks = Array.ConvertAll(
        ["10.0.0.0/8", "100.64.0.0/10", "169.254.0.0/16", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7", "fe80::/10"],
        IPNetwork.Parse);

    private FunctionContext? invocation;

    /// <summary>Gives each invocation a <see cref="CallerAddress"/> among its services, if the app is on Azure.</summary>
    public static void AddTo(FunctionsApplicationBuilder builder)
    {
        if (!string.IsNullOrEmpty(builder.Configuration[AzureSetting]))
        {
            builder.Services.AddScoped<CallerAddress>();
            builder.UseMiddleware((context, next) =>
            {
                context.InstanceServices.GetRequiredService<CallerAddress>().invocation = context;
                return next();
            });
        }
    }

    /// <summary>
    /// On some plans the front end's <c>CLIENT-IP</c> is the caller. On others it is a private address inside Azure, and the
    /// caller is the last public entry of <c>X-Forwarded-For</c> as it was before the host overwrote it.
    /// </summary>
    /// <returns>Null if the request has neither.</returns>
    public IPAddress? Find(HttpRequest request)
    {
        var clientIp = request.Headers[ClientIp].ToString();
        var named = Addresses(clientIp).LastOrDefault();
        return named is not null && IsPublic(named)
            ? named
            : Addresses(OriginalForwardedFor(clientIp)).LastOrDefault(IsPublic) ?? named;
    }

    /// <summary>Leaves out loopback, so that no header can make a caller look as if it were on this machine.</summary>
    private static IEnumerable<IPAddress> Addresses(string header) =>
        from entry in header.Split(',', StringSplitOptions.TrimEntries)
        let address = IPEndPoint.TryParse(entry, out var endpoint) ? endpoint.Address : null
        where address is not null
        let plain = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address
        where !IPAddress.IsLoopback(plain)
        select plain;

    private static bool IsPublic(IPAddress address) => !Array.Exists(PrivateNetworks, network => network.Contains(address));

    /// <summary>
    /// The host sends a copy of the headers with the invocation, but lets a query parameter or JSON property named
    /// <c>Headers</c> take its place. So the copy is believed only if it repeats the private address and port in
    /// <c>CLIENT-IP</c>, which a caller does not know.
    /// </summary>
    private string OriginalForwardedFor(string clientIp)
    {
        if (invocation?.BindingContext.BindingData.GetValueOrDefault("Headers") is not string json)
        {
            return "";
        }

        try
        {
            var headers = JsonSerializer.Deserialize<Dictionary<string, string?>>(json) ?? [];
            return ValueOf(ClientIp) == clientIp ? ValueOf(ForwardedFor) : "";

            string ValueOf(string name) =>
                headers.FirstOrDefault(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value ?? "";
        }
        catch (JsonException)
        {
            return "";
        }
    }
}
