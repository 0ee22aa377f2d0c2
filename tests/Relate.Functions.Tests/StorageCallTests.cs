using System.Globalization;

namespace Relate.Functions.Tests;

/// <summary>Holds the figures that the monthly cost in docs/deployment.md is worked out from.</summary>
public sealed class StorageCallTests(OpenApp app) : IClassFixture<OpenApp>
{
    [Fact]
    public async Task A_read_takes_at_most_two_table_calls_and_a_write_three()
    {
        var owner = await app.Api.CreateAsync("/people", """{"email":"ada@example.com"}""");

        Assert.InRange(await CallsAsync("POST /deals", $$"""{"id":"d1","title":"A","stage":"won","owner":"{{owner}}"}"""), 1, 3);
        Assert.InRange(await CallsAsync("PATCH /deals/d1", """{"value":5}"""), 1, 3);
        Assert.InRange(await CallsAsync("GET /deals/d1"), 1, 2);
        Assert.InRange(await CallsAsync("GET /deals?stage=won&orderBy=value&order=desc"), 1, 2);
        Assert.Equal(1, await CallsAsync("GET /deals?stage=won&orderBy=value&order=desc"));
    }

    private async Task<int> CallsAsync(string request, string? json = null)
    {
        var timing = (await app.Api.MustAsync(request, json)).Headers["Server-Timing"];
        return int.Parse(timing.Split("storage-calls;desc=")[1].Split('"')[1], CultureInfo.InvariantCulture);
    }
}
