namespace Relate.Functions.Tests;

public sealed class SyncFunctionTests(OpenApp app) : IClassFixture<OpenApp>
{
    [Fact]
    public async Task The_worker_holds_a_request_and_streams_until_there_is_a_change()
    {
        var path = $"/sync?since={(await app.Api.MustAsync("GET /sync?since=now"))["next"]}";
        var held = app.Api.MustAsync($"GET {path}&wait=25");
        using var stream = await PageStream.OpenAsync(app.Api, path);

        var id = await app.Api.CreateAsync("/people", """{"email":"ada@example.com"}""");

        Assert.Equal(id, (await held)["changes.0.id"]);
        Assert.Contains(id, (await stream.NextChangeAsync())?.Data);
    }
}
