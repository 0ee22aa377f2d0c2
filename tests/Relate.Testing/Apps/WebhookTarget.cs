using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Relate.Testing;

/// <summary>A server on loopback that keeps what is posted to it. Each call is held as a reply, for its accessors.</summary>
internal sealed class WebhookTarget : IAsyncDisposable
{
    private readonly WebApplication app;

    private WebhookTarget()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.Run(ReceiveAsync);
    }

    public Uri Url => new($"{app.Urls.Single()}/hook");

    public ConcurrentQueue<ApiReply> Calls { get; } = new();

    public int Status { get; set; } = StatusCodes.Status204NoContent;

    public string? RetryAfter { get; set; }

    /// <summary>Makes it take calls and never answer.</summary>
    public bool Hangs { get; set; }

    public static async Task<WebhookTarget> StartAsync()
    {
        var target = new WebhookTarget();
        await target.app.StartAsync();
        return target;
    }

    /// <summary>The body of a request that subscribes this server.</summary>
    public string Subscription(string pattern) => $$"""{"url":"{{Url}}","events":["{{pattern}}"]}""";

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        context.Response.StatusCode = Status;
        context.Response.Headers.Location = "/elsewhere";
        context.Response.Headers.RetryAfter = RetryAfter;
        var headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());
        Calls.Enqueue(new ApiReply(Status, headers, body.ToArray()));
        await Task.Delay(Hangs ? Timeout.Infinite : 0, context.RequestAborted);
    }
}
