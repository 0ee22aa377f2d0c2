using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Relate.Benchmarks;

/// <summary>A GET, or a POST if it has a body, unless it names another method.</summary>
internal sealed record Call(string Path, string? Body = null, string? Workspace = null, HttpMethod? Method = null);

/// <summary>What a run came to. Times are in milliseconds; calls and rows are averages, as the server reported them.</summary>
internal sealed record Figures(double PerSecond, double P50, double P99, double? Calls, double? Rows, int Failed);

/// <summary>Keeps a number of requests under way, first to warm the server up and then to measure it.</summary>
internal sealed partial class LoadRun(IReadOnlyList<Uri> servers, Func<Call> next)
{
    public int Connections { get; init; } = 32;

    public string? Token { get; init; }

    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan Duration { get; init; } = TimeSpan.FromSeconds(4);

    public async Task<Figures> MeasureAsync()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
        http.DefaultRequestHeaders.Authorization = Token is null ? null : new("Bearer", Token);
        var warm = await RunAsync(http, WarmUp);
        var started = Stopwatch.GetTimestamp();
        var samples = await RunAsync(http, Duration);
        var elapsed = Stopwatch.GetElapsedTime(started);

        var times = samples.Select(sample => sample.Milliseconds).Order().ToList();
        return new Figures(
            samples.Count / elapsed.TotalSeconds,
            times[times.Count / 2],
            times[times.Count * 99 / 100],
            samples.Average(sample => Metric(sample.Timing, "calls")),
            samples.Average(sample => Metric(sample.Timing, "rows")),
            warm.Concat(samples).Count(sample => !sample.Succeeded));
    }

    private static int? Metric(string timing, string name) =>
        StorageMetric().Matches(timing).FirstOrDefault(match => match.Groups[1].Value == name) is { } found
            ? int.Parse(found.Groups[2].ValueSpan, provider: null)
            : null;

    [GeneratedRegex("storage-([a-z]+);desc=\"([0-9]+)\"")]
    private static partial Regex StorageMetric();

    private async Task<List<Sample>> RunAsync(HttpClient http, TimeSpan duration)
    {
        var started = Stopwatch.GetTimestamp();
        var runs = await Task.WhenAll(Enumerable.Range(0, Connections).Select(async connection =>
        {
            var samples = new List<Sample>();
            while (Stopwatch.GetElapsedTime(started) < duration)
            {
                samples.Add(await SendAsync(http, servers[connection % servers.Count], next()));
            }

            return samples;
        }));
        return [.. runs.SelectMany(samples => samples)];
    }

    private static async Task<Sample> SendAsync(HttpClient http, Uri server, Call call)
    {
        var method = call.Method ?? (call.Body is null ? HttpMethod.Get : HttpMethod.Post);
        using var request = new HttpRequestMessage(method, server + call.Path);
        request.Content = call.Body is null ? null : new StringContent(call.Body, Encoding.UTF8, "application/json");
        if (call.Workspace is not null)
        {
            request.Headers.Add("Relate-Workspace", call.Workspace);
        }

        var started = Stopwatch.GetTimestamp();
        using var response = await http.SendAsync(request);
        response.Headers.NonValidated.TryGetValues("Server-Timing", out var timing);
        return new Sample(Stopwatch.GetElapsedTime(started).TotalMilliseconds, response.IsSuccessStatusCode, timing.ToString());
    }

    private readonly record struct Sample(double Milliseconds, bool Succeeded, string Timing);
}
