namespace Relate.Http.Tests.Relations;

public sealed class AttachmentTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": { "user": { "attributes": {} } },
          "relationships": { "knows": { "from": "user", "to": "user" }, "owes": { "from": "user", "to": "user" } }
        }
        """;

    private TestApi api = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema);
        foreach (var id in "abc")
        {
            await api.CreateAsync("/users", $$"""{"id": "{{id}}"}""");
        }
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task Attaching_at_once_on_two_instances_makes_one_relationship()
    {
        await using var other = await TestApi.StartAsync(Schema, new() { Store = api.Store });

        var replies = await Task.WhenAll(Enumerable.Range(0, 12).Select(number =>
            (number % 2 == 0 ? api : other).MustAsync("PUT /relationships", Edge("a", "knows", "b"))));

        Assert.Equal(await api.WalkAsync("/relationships"), replies.Select(reply => reply["id"]).Distinct());
        Assert.Single(await api.WalkAsync("/relationships"));
    }

    [Fact]
    public async Task Attaching_again_sets_the_attributes_that_it_names()
    {
        await api.MustAsync("PUT /relationships", Edge("a", "knows", "b", """{"since": 2001, "from_school": true}"""));

        var again = await api.MustAsync("PUT /relationships", Edge("a", "knows", "b", """{"since": 1999}"""));

        Assert.Equal(("1999", "true"), (again["since"], again["from_school"]));
    }

    [Theory]
    [InlineData("a", "200", 1)]
    [InlineData("a?type=knows", "200", 2)]
    [InlineData("a?type=knows&to=user/b", "200", 4)]
    [InlineData("a?type=know", "400 VALIDATION_ERROR type", 5)]
    [InlineData("a?tpye=knows", "400 VALIDATION_ERROR tpye", 5)]
    [InlineData("a?to=b", "400 VALIDATION_ERROR to", 5)]
    [InlineData("nobody", "404 RECORD_NOT_FOUND", 5)]
    public async Task Detaching_removes_what_it_names_and_nothing_else(string path, string outcome, int left)
    {
        string[] edges =
        [
            Edge("a", "knows", "b"), Edge("b", "knows", "a"), Edge("a", "knows", "c"), Edge("a", "owes", "b"),
            Edge("b", "knows", "c"),
        ];
        foreach (var edge in edges)
        {
            await api.MustAsync("PUT /relationships", edge);
        }

        var reply = await api.SendAsync($"DELETE /relationships/users/{path}");

        Assert.Equal((outcome, $"{5 - left}"), (reply.Outcome, reply["deleted"] ?? "0"));
        Assert.Equal(left, (await api.WalkAsync("/relationships")).Count);
    }

    private static string Edge(string from, string type, string to, string attributes = "null") => $$"""
        {"from": {"object": "user", "id": "{{from}}"}, "to": {"object": "user", "id": "{{to}}"},
         "type": "{{type}}", "attributes": {{attributes}} }
        """;
}
