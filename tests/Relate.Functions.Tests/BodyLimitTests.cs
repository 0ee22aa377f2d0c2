using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Relate.Functions.Tests.Infra;
using Relate.Functions.Tests.StandIn;

namespace Relate.Functions.Tests;

/// <summary>The host reads and parses each body before the app can refuse it, so the template's limits must be enough.</summary>
public sealed class BodyLimitTests(AppOnAzure app) : IClassFixture<AppOnAzure>
{
    private const int Mebibyte = 1024 * 1024;

    [Theory]
    [InlineData("2048", "1", 8)]
    [InlineData("4096", "4", 6)]
    public async Task A_full_load_of_the_densest_bodies_leaves_an_instance_a_gibibyte(string memory, string body, int atOnce)
    {
        var deployment = await Deployment.PredictAsync(
            new() { ["RELATE_INSTANCE_MEMORY_MB"] = memory, ["RELATE_MAX_BODY_MIB"] = body });
        var json = Encoding.UTF8.GetBytes(DensestJson(BodyLimit(deployment)));

        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.NotEmpty(TriggerData.Parse(json).Properties());
        var forOne = json.Length + GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(atOnce, deployment.RequestsAtOnce);
        Assert.InRange(atOnce * forOne / Mebibyte, 1, (int)deployment.Scale["instanceMemoryMB"]! - 1024);
    }

    [Fact]
    public async Task A_limit_that_no_instance_has_room_for_is_refused_unless_the_concurrency_is_chosen_too()
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(
            () => Deployment.PredictAsync(new() { ["RELATE_MAX_BODY_MIB"] = "25" }));
        var chosen = await Deployment.PredictAsync(new() { ["RELATE_MAX_BODY_MIB"] = "25", ["RELATE_HTTP_CONCURRENCY"] = "10" });

        Assert.Contains("Lower RELATE_MAX_BODY_MIB", refusal.Message);
        Assert.Equal((25 * Mebibyte, 10), (BodyLimit(chosen), chosen.RequestsAtOnce));
        Assert.Equal($"{new RelateLimits().MaxUploadBytes}", chosen.Settings["Relate__Limits__MaxUploadBytes"]);
        Assert.Equal($"{new RelateLimits().MaxRequestBytes}", chosen.Settings["Relate__Limits__MaxRequestBytes"]);
    }

    [Fact]
    public async Task The_worker_answers_as_many_of_the_densest_bodies_as_it_is_sent_at_once()
    {
        var json = DensestJson(BodyLimit(app.Deployment));

        var replies = await Task.WhenAll(
            Enumerable.Range(0, app.Deployment.RequestsAtOnce).Select(_ => app.Admin.SendAsync("POST /deals", json)));

        Assert.All(replies, reply => Assert.Equal("VALIDATION_ERROR", reply["error.code"]));
        Assert.Equal("0", (await app.Admin.MustAsync("GET /deals/count"))["count"]);
    }

    [Fact]
    public async Task A_blob_of_the_limit_is_kept_and_the_host_answers_a_longer_one_with_a_bare_500()
    {
        var file = RandomNumberGenerator.GetBytes(BodyLimit(app.Deployment));

        var kept = await app.Admin.SendContentAsync("POST /blobs", new ByteArrayContent(file));
        var refused = await app.Admin.With("Expect", "100-continue")
            .SendContentAsync("POST /blobs", new ByteArrayContent([.. file, 0]));

        Assert.Equal(file, (await app.Admin.MustAsync($"GET /blobs/{kept["hash"]}")).Bytes);
        Assert.Equal((500, ""), (refused.Status, refused.Text));
    }

    private static int BodyLimit(Deployment deployment) =>
        int.Parse(deployment.Settings[FunctionsHost.BodyLimitSetting], CultureInfo.InvariantCulture);

    /// <summary>Objects inside objects with no names, which cost Json.NET more than empty arrays or objects do.</summary>
    private static string DensestJson(int bytes)
    {
        var item = $"{string.Concat(Enumerable.Repeat("{\"\":", 30))}0{new string('}', 30)}";
        return $$"""{"title":[{{string.Join(',', Enumerable.Repeat(item, (bytes - 12) / (item.Length + 1)))}}]}""";
    }
}
