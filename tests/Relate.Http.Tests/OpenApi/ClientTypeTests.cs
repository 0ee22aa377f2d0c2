using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Http.Tests.OpenApi;

/// <summary>The TypeScript client's types follow from the routes' descriptions. <c>npm run api</c> rewrites them.</summary>
public sealed class ClientTypeTests
{
    private const string EveryRoute = """
        {"objects": {"note": {"attributes": {}}}, "api": {"routes": {"schema": true, "migrate": true}}}
        """;

    [Fact]
    public async Task The_types_that_are_checked_in_are_those_of_the_routes()
    {
        using var folder = new TempFolder();
        await using var api = await TestApi.StartAsync(EveryRoute, new()
        {
            Settings = new() { ["Relate:Accounts:Mail:Folder"] = folder.PathOf("mail") },
            Configure = relate => relate.AddAccounts(),
        });
        var endpoints = api.Services.GetRequiredService<EndpointDataSource>().Endpoints;
        var types = ClientTypes.Of([.. endpoints.SelectMany(endpoint => endpoint.Metadata.OfType<RouteInfo>())]);
        var file = Path.Join(Repository.Root, "src", "client", "src", "api", "route-types.ts");
        if (Environment.GetEnvironmentVariable("UPDATE_PUBLIC_API") is not null)
        {
            await File.WriteAllTextAsync(file, types, TestContext.Current.CancellationToken);
        }

        var checkedIn = await File.ReadAllTextAsync(file, TestContext.Current.CancellationToken);
        Assert.True(
            checkedIn.ReplaceLineEndings("\n") == types,
            $"The routes' shapes have changed. Run `npm run api`, and check the diff of {file}.");
    }

    [Fact]
    public void An_input_accepts_more_than_a_reply_gives()
    {
        var shape = Shape.Object(("tags", Shape.ArrayOf(Shape.OneOf("a", "b"))), ("due?", Shape.Date));

        var types = ClientTypes.Of([Route(shape.Exported("TaskInput"), shape.Exported("Task"))]);

        Assert.Contains("interface TaskInput {\n  tags: readonly ('a' | 'b')[];\n  due?: DateInput;\n}", types);
        Assert.Contains("interface Task {\n  tags: ('a' | 'b')[];\n  due?: IsoDate;\n}", types);
    }

    [Fact]
    public void Two_shapes_cannot_share_a_name()
    {
        var route = Route(Shape.Ok.Exported("Task"), Shape.Count.Exported("Task"));

        var error = Assert.Throws<InvalidOperationException>(() => ClientTypes.Of([route]));

        Assert.Contains("exported as Task", error.Message);
    }

    private static RouteInfo Route(Shape body, Shape reply) => new("tasks", "create", "Create") { Body = body, Reply = reply };
}
