using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http.Tests.Sdk;

public sealed class SdkOverHttpTests
{
    [Fact]
    public async Task Classes_and_id_generators_serve_the_HTTP_API_too()
    {
        var options = new TestApiOptions
        {
            Configure = relate => relate.UseSchema(schema => schema.Object<Invoice>()).UseIdGenerator<Invoice>(() => "2024-001"),
        };
        await using var api = await TestApi.StartAsync("""{"objects": {}}""", options);

        var id = await api.CreateAsync("/invoices", """{"total": 0.1}""");
        var again = await api.SendAsync("POST /invoices", """{"total": 2}""");

        Assert.Equal("inv_2024-001", id);
        Assert.Equal("409 DUPLICATE_RECORD id", again.Outcome);
        Assert.Equal(0.1m, (await api.Services.GetRequiredService<RelateDatabase>().Set<Invoice>().GetAsync(id)).Total);
    }

    [RelateObject(IdPrefix = "inv")]
    private sealed record Invoice(decimal Total) : RelateRecord;
}
