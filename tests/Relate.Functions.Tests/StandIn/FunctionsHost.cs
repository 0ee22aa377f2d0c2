using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Relate.Functions.Tests.StandIn.Rpc;
using Yarp.ReverseProxy.Forwarder;

namespace Relate.Functions.Tests.StandIn;

/// <summary>
/// Stands in for the Azure Functions host, so that a built worker runs unchanged without Core Tools. It serves the HTTP
/// triggers on loopback. Other triggers fire only when a test calls for them.
/// </summary>
internal sealed class FunctionsHost : IAsyncDisposable
{
    public const string BodyLimitSetting = "FUNCTIONS_REQUEST_BODY_SIZE_LIMIT";

    private const long DefaultBodyLimit = 100 * 1024 * 1024;

    private readonly FunctionsHostOptions options;
    private readonly WebApplication rpc;
    private readonly WebApplication gateway;
    private Worker? worker;
    private HttpProxy? proxy;

    private FunctionsHost(FunctionsHostOptions options)
    {
        this.options = options;
        rpc = LoopbackServer(HttpProtocols.Http2, services => services.AddSingleton(new WorkerChannel(Log)).AddGrpc());
        rpc.MapGrpcService<WorkerChannel>();

        gateway = LoopbackServer(HttpProtocols.Http1, services => services.AddCors().AddHttpForwarder());
        gateway.UseCors(policy => policy.WithOrigins([.. options.CorsOrigins]).AllowAnyHeader().AllowAnyMethod());
        gateway.Run(ProxyAsync);
    }

    /// <summary>The root of the site, without the route prefix.</summary>
    public Uri BaseAddress => new(gateway.Urls.Single());

    public ApiClient Api => new(new Uri(BaseAddress, "api"));

    public WorkerLog Log { get; } = new();

    public IReadOnlyList<WorkerFunction> Functions => Worker.Functions;

    private Worker Worker => worker ?? throw new InvalidOperationException("The host has not started.");

    /// <exception cref="WorkerException">The worker failed to start.</exception>
    public static async Task<FunctionsHost> StartAsync(FunctionsHostOptions options)
    {
        var host = new FunctionsHost(options);
        try
        {
            await host.StartAsync();
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Delivers a message to a Service Bus trigger that binds the body as a string.</summary>
    /// <exception cref="WorkerException">The function threw, so the real host would abandon the message.</exception>
    public Task DeliverAsync(string function, string body, string? messageId = null, int deliveryCount = 1)
    {
        var invocation = Find(function).ToInvocation(new TypedData { Text = body });
        invocation.TriggerMetadata["MessageId"] = new TypedData { Text = messageId ?? Guid.NewGuid().ToString("N") };
        invocation.TriggerMetadata["DeliveryCount"] = new TypedData { Json = JsonSerializer.Serialize(deliveryCount) };
        return Worker.InvokeAsync(invocation);
    }

    /// <summary>Fires a timer trigger now.</summary>
    /// <exception cref="WorkerException">The function threw.</exception>
    public Task FireTimerAsync(string function) =>
        Worker.InvokeAsync(Find(function).ToInvocation(new TypedData { Json = """{"IsPastDue":false}""" }));

    /// <summary>Shuts the worker down in good order. Disposing without this kills it, as a crash would.</summary>
    public Task StopAsync() => Worker.StopAsync();

    public async ValueTask DisposeAsync()
    {
        if (worker is not null)
        {
            await worker.DisposeAsync();
        }

        await gateway.DisposeAsync();
        await rpc.DisposeAsync();
        proxy?.Dispose();
    }

    private static WebApplication LoopbackServer(HttpProtocols protocols, Action<IServiceCollection> register)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = DefaultBodyLimit;
            kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = protocols);
        });
        register(builder.Services.AddRouting());
        return builder.Build();
    }

    private async Task StartAsync()
    {
        await rpc.StartAsync();
        var process = new WorkerProcess(options, new Uri(rpc.Urls.Single()), Log);
        worker = new Worker(process, rpc.Services.GetRequiredService<WorkerChannel>(), Log);
        await worker.LoadAsync(options.WorkerDirectory);

        var routes = new HttpRoutes(HttpRoutes.ReadPrefix(options.WorkerDirectory), worker.Functions);
        proxy = new HttpProxy(gateway.Services.GetRequiredService<IHttpForwarder>(), worker, routes, Log);
        await gateway.StartAsync();
    }

    private Task ProxyAsync(HttpContext context)
    {
        context.Connection.RemoteIpAddress = options.ClientAddress ?? context.Connection.RemoteIpAddress;
        options.FrontEnd?.Forward(context);
        if (long.TryParse(options.Settings.GetValueOrDefault(BodyLimitSetting), out var limit))
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        }

        return proxy!.HandleAsync(context);
    }

    private WorkerFunction Find(string name) =>
        Functions.SingleOrDefault(function => function.Name == name)
        ?? throw new ArgumentException($"The worker has no function named {name}.", nameof(name));
}
