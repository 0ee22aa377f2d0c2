using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Relate.Tests.Stores;

/// <summary>Stands between an Azure client and the network, to see its calls and to do what Azurite never does.</summary>
internal sealed class Wire() : DelegatingHandler(new SocketsHttpHandler())
{
    public ConcurrentQueue<Uri> Calls { get; } = new();

    /// <summary>Answers a request. The second argument passes it on to the service.</summary>
    public Func<HttpRequestMessage, Func<Task<HttpResponseMessage>>, Task<HttpResponseMessage>> OnCall { get; set; } =
        (_, send) => send();

    public static HttpResponseMessage Json(HttpStatusCode status, string json) =>
        new(status) { Content = new StringContent(json, Encoding.UTF8, "application/json") };

    public static string ErrorJson(string code, string message) =>
        $$"""{"odata.error":{"code":"{{code}}","message":{"lang":"en-US","value":"{{message}}"} } }""";

    public static HttpResponseMessage Error(HttpStatusCode status, string code, string message = "Refused.")
    {
        var response = Json(status, ErrorJson(code, message));
        response.Headers.Add("x-ms-error-code", code);
        return response;
    }

    public static HttpResponseMessage ThrottledInsideBatch(string header = "DataServiceVersion: 3.0;")
    {
        var body = $"""
            --batchresponse_1
            Content-Type: multipart/mixed; boundary=changesetresponse_1

            --changesetresponse_1
            Content-Type: application/http
            Content-Transfer-Encoding: binary

            HTTP/1.1 503 Service Unavailable
            {header}
            Content-Type: application/json;odata=minimalmetadata;charset=utf-8

            {ErrorJson("ServerBusy", "0:The server is busy.")}
            --changesetresponse_1--
            --batchresponse_1--

            """;
        var type = MediaTypeHeaderValue.Parse("multipart/mixed; boundary=batchresponse_1");
        return new(HttpStatusCode.Accepted) { Content = new StringContent(body.ReplaceLineEndings("\r\n"), type) };
    }

    public void Attach(ClientOptions client)
    {
        client.Transport = new HttpClientTransport(this);
        client.Retry.Delay = TimeSpan.FromMilliseconds(1);
    }

    /// <summary>Answers the next calls without passing them on.</summary>
    public void Answer(int times, Func<HttpResponseMessage> answer) =>
        OnCall = (_, send) => times-- > 0 ? Task.FromResult(answer()) : send();

    /// <summary>Lets the next call take effect, and then breaks its connection.</summary>
    public void LoseNextReply() => OnCall = async (_, send) =>
    {
        OnCall = (_, next) => next();
        using var lost = await send();
        throw new HttpRequestException("The connection was reset.");
    };

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        Calls.Enqueue(request.RequestUri!);
        return OnCall(request, () => base.SendAsync(request, cancellationToken));
    }
}
