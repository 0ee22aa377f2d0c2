using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Relate.Functions;

/// <summary>
/// The pipeline of <c>relate serve</c>, run inside a function because the worker's own cannot be added to. It is a hosted
/// service so that it is built, and any fault in its routes is found, before the worker takes a request.
/// </summary>
internal sealed class FunctionPipeline : IHostedService
{
    private readonly RequestDelegate pipeline;

    public FunctionPipeline(IServiceProvider services)
    {
        if (!services.GetRequiredService<IServiceProviderIsService>().IsService(typeof(IServer)))
        {
            throw new InvalidOperationException("Relate needs ASP.NET Core. Call builder.ConfigureFunctionsWebApplication().");
        }

        pipeline = new ApplicationBuilder(services).UseRelate().Build();
    }

    public Task ServeAsync(HttpContext context)
    {
        if (context.RequestServices.GetService<CallerAddress>()?.Find(context.Request) is { } caller)
        {
            context.Connection.RemoteIpAddress = caller;
        }

        // Clear the endpoint that the worker chose, because the pipeline does not route a request that already has one.
        context.SetEndpoint(null);
        context.Request.RouteValues = [];
        return pipeline(context);
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
