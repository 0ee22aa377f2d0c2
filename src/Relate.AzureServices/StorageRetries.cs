using System.Globalization;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using Azure;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Relate.AzureServices;

/// <summary>
/// Repeats a storage call that may succeed later. It replaces the SDK's policy, which gives every failure the same number of
/// tries and does not see throttling that is reported inside a batch's reply.
/// </summary>
/// <param name="firstDelay">The wait before the first retry. Each later wait is twice as long.</param>
/// <param name="time">The clock that the waits run on.</param>
internal sealed partial class StorageRetries(TimeSpan firstDelay, TimeProvider time) : HttpPipelinePolicy
{
    /// <summary>The SDK's 0.8 s would hold up every write that waits behind a commit.</summary>
    public static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(25);

    /// <summary>For a call that failed or got no reply: about three seconds of waiting in all.</summary>
    public const int Retries = 7;

    /// <summary>For a busy service or a new role, which need longer: about 25 seconds in all.</summary>
    private const int PatientRetries = 11;

    /// <summary>Keeps a wait to 6.4 seconds, unless the service asks for more.</summary>
    private const int MaxDoublings = 8;

    /// <summary>A write cannot be cancelled, so a mistaken <c>Retry-After</c> must not hold it for hours.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    /// <summary>
    /// A newly assigned Azure role takes a while to work, so the first calls retry a 403 that says the role is missing. This
    /// turns false once a call has succeeded or run out of retries, and a 403 is then reported at once.
    /// </summary>
    private volatile bool roleMayBeOnItsWay = true;

    public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        SendAsync(message, pipeline, isAsync: false).GetAwaiter().GetResult();

    public override ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        new(SendAsync(message, pipeline, isAsync: true));

    /// <summary>A batch that failed comes back as 202, with the real status and headers as text in its body.</summary>
    private static (int Status, string? RetryAfter) Read(Response response)
    {
        var retryAfter = response.Headers.TryGetValue("Retry-After", out var header) ? header : null;
        var isBatch = response.Status == 202 && response.Headers.ContentType?.Contains("multipart/mixed") is true;
        if (isBatch && FailedOperation().Match(response.Content.ToString()) is { Success: true, Groups: var failure })
        {
            var status = int.Parse(failure["status"].ValueSpan, CultureInfo.InvariantCulture);
            return (status, failure["wait"].Success ? failure["wait"].Value : retryAfter);
        }

        return (response.Status, retryAfter);
    }

    /// <summary>A wrong key and a network rule also give 403, under other codes, and waiting cures neither.</summary>
    private static bool LacksRole(Response response) =>
        response.Status == 403
        && (response.Headers.TryGetValue("x-ms-error-code", out var code) ? code : new RequestFailedException(response).Message)
            .Contains("AuthorizationPermissionMismatch", StringComparison.Ordinal);

    /// <summary>The status line of a failed operation, and the header lines after it.</summary>
    [GeneratedRegex(
        @"^HTTP/1\.1 (?<status>[45][0-9]{2}).*\n(?:(?i:Retry-After): *(?<wait>[^\r\n]+)\r\n|[^\r\n]+\r\n)*",
        RegexOptions.Multiline)]
    private static partial Regex FailedOperation();

    private async Task SendAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline, bool isAsync)
    {
        List<Exception> failures = [];
        for (var retries = 0; ; retries++)
        {
            var asked = TimeSpan.Zero;
            try
            {
                if (isAsync)
                {
                    await ProcessNextAsync(message, pipeline);
                }
                else
                {
                    ProcessNext(message, pipeline);
                }

                var (status, retryAfter) = Read(message.Response);
                if (!ShouldRetry(status, message.Response, retries))
                {
                    return;
                }

                asked = WaitAskedFor(retryAfter);
                message.Response.ContentStream?.Dispose();
            }
            catch (Exception error) when (message.ResponseClassifier.IsRetriable(message, error))
            {
                failures.Add(error);
                if (retries >= Retries)
                {
                    throw new AggregateException($"Azure Storage gave no reply in {retries + 1} tries.", failures);
                }
            }

            // Calls that were throttled together are spread out, so that they do not all come back together.
            var backOff = firstDelay * (1 << Math.Min(retries, MaxDoublings)) * (0.8 + (0.4 * Random.Shared.NextDouble()));
            await Task.Delay(backOff > asked ? backOff : asked, time, message.CancellationToken);
        }
    }

    private bool ShouldRetry(int status, Response response, int retries)
    {
        if (status is 429 or 503)
        {
            return retries < PatientRetries;
        }

        if (StorageFaults.IsTransient(status))
        {
            return retries < Retries;
        }

        if (roleMayBeOnItsWay && retries < PatientRetries && LacksRole(response))
        {
            return true;
        }

        roleMayBeOnItsWay = false;
        return false;
    }

    /// <param name="retryAfter">Seconds or a date, if the reply had the header.</param>
    private TimeSpan WaitAskedFor(string? retryAfter)
    {
        var wait = RetryConditionHeaderValue.TryParse(retryAfter, out var value)
            ? value.Delta ?? value.Date!.Value - time.GetUtcNow()
            : TimeSpan.Zero;
        return wait < LongestWait ? wait : LongestWait;
    }
}
