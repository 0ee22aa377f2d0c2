using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;

namespace Relate.Functions.Tests;

public sealed class FunctionAppRegistrationTests(CustomApp app) : IClassFixture<CustomApp>
{
    [Fact]
    public async Task An_app_keeps_its_own_HTTP_function_beside_the_API()
    {
        Assert.Equal("[]", (await app.Api.MustAsync("GET /journal")).Text);
        Assert.Equal("0", (await app.Api.MustAsync("GET /people/count"))["count"]);
    }

    [Fact]
    public async Task A_schema_and_a_store_chosen_in_code_need_no_file_and_no_setting()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.Embedded);
        var schema = RelateSchema.Parse("""{"objects":{"note":{"attributes":{"text":"text"}}}}""");
        var builder = FunctionsApplication.CreateBuilder([]);
        store.AddTo(builder.AddRelate().UseSchema(schema));

        await using var services = builder.Services.BuildServiceProvider();

        Assert.Same(schema, services.GetRequiredService<RelateEngine>().Schema);
    }

    [Fact]
    public async Task An_app_without_the_ASP_NET_Core_integration_is_told_what_to_call()
    {
        var builder = FunctionsApplication.CreateBuilder([]);
        builder.AddRelate();
        await using var services = builder.Services.BuildServiceProvider();

        var failure = Assert.Throws<InvalidOperationException>(services.GetRequiredService<FunctionPipeline>);

        Assert.Contains("ConfigureFunctionsWebApplication", failure.Message);
    }
}
