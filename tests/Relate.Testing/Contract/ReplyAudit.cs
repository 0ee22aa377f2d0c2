using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Relate.Http;

namespace Relate.Testing;

/// <summary>Holds every reply of a test's server against the OpenAPI document, whichever client asked for it.</summary>
internal sealed class ReplyAudit(IServiceProvider services)
{
    /// <summary>Each test has a server of its own, but most have the same schema and routes.</summary>
    private static readonly ConcurrentDictionary<string, Lazy<ApiContract>> Contracts = [];

    private readonly ConcurrentQueue<Sent> replies = [];

    public async Task RecordAsync(HttpContext context, RequestDelegate next)
    {
        using var body = new CopiedResponseBody(context.Features.GetRequiredFeature<IHttpResponseBodyFeature>());
        context.Features.Set<IHttpResponseBodyFeature>(body);
        await next(context);

        // A reply that was given up has no content type, and one that was broken off is shorter than it said.
        var response = context.Response;
        var isCut = context.RequestAborted.IsCancellationRequested || body.Length < response.ContentLength;
        var hasBody = !isCut && !HttpMethods.IsHead(context.Request.Method);
        if (hasBody && (response.HasStarted || response.StatusCode != StatusCodes.Status200OK))
        {
            var sent = Decoded(body.ToArray(), response.Headers.ContentEncoding);
            replies.Enqueue(new Sent(context.GetEndpoint(), response.StatusCode, response.ContentType, sent));
        }
    }

    /// <summary>Runs when the server has stopped, so that no request waits for it.</summary>
    public void Verify()
    {
        if (replies.IsEmpty)
        {
            return;
        }

        var sent = replies.ToList();
        replies.Clear();
        var describer = services.GetRequiredService<ApiDescriber>();
        var key = $"{services.GetRequiredService<RelateSchema>().Definition} {string.Join(' ', describer.Routes)}";
        var contract = Contracts.GetOrAdd(key, _ => new(() => new(describer.Describe(describer.Prefix, describer.Routes)))).Value;
        var faults =
            from reply in sent
            let route = DescribedRoute.Of(reply.Endpoint, describer.Prefix)
            where route is not null
            let fault = contract.FaultOf(route, reply.Status, reply.ContentType, reply.Body)
            where fault is not null
            select (Fault: $"{route} gave {reply.Status}, but {fault}", reply.Body);
        if (faults.DistinctBy(found => found.Fault).Take(5).ToList() is [_, ..] first)
        {
            throw new InvalidOperationException(
                "A reply does not fit the OpenAPI document. Correct the reply, or its RouteInfo.\n"
                + string.Join(
                    '\n', first.Select(found => $"{found.Fault}\n  {Encoding.UTF8.GetString([.. found.Body.Take(400)])}")));
        }
    }

    private static byte[] Decoded(byte[] body, string? encoding)
    {
        using Stream decoder = encoding switch
        {
            "gzip" => new GZipStream(new MemoryStream(body), CompressionMode.Decompress),
            "br" => new BrotliStream(new MemoryStream(body), CompressionMode.Decompress),
            _ => new MemoryStream(body),
        };
        using var plain = new MemoryStream();
        decoder.CopyTo(plain);
        return plain.ToArray();
    }

    private sealed record Sent(Endpoint? Endpoint, int Status, string? ContentType, byte[] Body);
}
