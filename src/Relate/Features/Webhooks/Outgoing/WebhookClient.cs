using System.Globalization;
using System.Net;
using Microsoft.Extensions.Options;
using Relate.Engine;
using Relate.Events;

namespace Relate.Webhooks;

/// <summary>One try at telling a webhook of one event.</summary>
internal sealed record WebhookCall(string EventId, string Type, byte[] Body, int Attempt);

/// <summary>Signs and posts an event, and notes the try in the webhook's delivery log.</summary>
internal sealed class WebhookClient(TargetGuard guard, IOptions<WebhookOptions> options, TimeProvider time) : IDisposable
{
    /// <summary>Proxies and redirects are off, since either could reach an address that the guard has not checked.</summary>
    private readonly Lazy<HttpMessageInvoker> http = new(() => new HttpMessageInvoker(new SocketsHttpHandler
    {
        ConnectCallback = (context, cancellationToken) => guard.ConnectAsync(context.DnsEndPoint, cancellationToken),
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        ConnectTimeout = options.Value.Timeout,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    }));

    /// <exception cref="TargetException">The target did not answer with a 2xx in time.</exception>
    public async Task SendAsync(Session session, OutgoingWebhook webhook, WebhookCall call, CancellationToken cancellationToken)
    {
        var (at, started) = (time.GetUtcNow(), time.GetTimestamp());
        var (status, error) = guard.ObjectionTo(webhook.Url) is { } objection
            ? (null, new TargetException(objection))
            : await PostAsync(webhook, call, at, cancellationToken).ConfigureAwait(false);

        var took = (long)time.GetElapsedTime(started).TotalMilliseconds;
        await new DeliveryAttempt(call.EventId, call.Type, call.Attempt, at, took, status, error?.Message)
            .LogAsync(session, webhook.Id).ConfigureAwait(false);
        if (error is not null)
        {
            throw error;
        }
    }

    public void Dispose()
    {
        if (http.IsValueCreated)
        {
            http.Value.Dispose();
        }
    }

    private static HttpRequestMessage RequestFor(OutgoingWebhook webhook, WebhookCall call, DateTimeOffset at)
    {
        var timestamp = at.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(call.Body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "Relate-Webhooks" },
                { StandardScheme.IdHeader, call.EventId },
                { StandardScheme.TimestampHeader, timestamp },
                { StandardScheme.SignatureHeader, StandardScheme.Sign(webhook.Secret, call.EventId, timestamp, call.Body) },
            },
        };
    }

    /// <remarks>
    /// The reply's body is never read, so a target can neither fill memory nor be read through the delivery log.
    /// </remarks>
    private async Task<(int? Status, TargetException? Error)> PostAsync(
        OutgoingWebhook webhook, WebhookCall call, DateTimeOffset at, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(options.Value.Timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        using var request = RequestFor(webhook, call, at);
        try
        {
            using var response = await http.Value.SendAsync(request, either.Token).ConfigureAwait(false);
            return ((int)response.StatusCode, response.IsSuccessStatusCode ? null : RefusalIn(response));
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return (null, new($"The target did not answer within {options.Value.Timeout.TotalSeconds} seconds."));
        }
        catch (HttpRequestException error)
        {
            return (null, new(error.HttpRequestError is HttpRequestError.InvalidResponse or HttpRequestError.ResponseEnded
                ? "The target's answer was not HTTP."
                : error.GetBaseException().Message));
        }
    }

    /// <remarks>A date in <c>Retry-After</c> is measured against the target's own clock, if the reply gives that.</remarks>
    private TargetException RefusalIn(HttpResponseMessage response)
    {
        var (status, retry) = ((int)response.StatusCode, response.Headers.RetryAfter);
        var message = status is >= 300 and < 400
            ? $"The target answered {status}, and redirects are not followed."
            : $"The target answered {status}.";
        return new TargetException(message)
        {
            IsGone = response.StatusCode == HttpStatusCode.Gone,
            RetryAfter = retry?.Delta ?? (retry?.Date - (response.Headers.Date ?? time.GetUtcNow())),
        };
    }
}
