using Relate.Engine;
using Relate.Expanding;
using Relate.Model;

namespace Relate.Tests.Families;

public sealed class FamilyAccessTests : IAsyncLifetime
{
    private const string Schema = """
        { "objects": {
          "depot": { "attributes": {} },
          "vehicle": { "attributes": { "name": "text", "price": "number", "depot": { "type": "ref", "object": "depot" } } },
          "car": { "extends": "vehicle", "attributes": { "code": "text", "listed": "boolean" } },
          "tank": { "extends": "vehicle" }
        } }
        """;

    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("depot", """{"id": "d"}""");
        await app.CreateAsync("vehicle", """{"id": "v", "price": 1, "depot": "d"}""");
        await app.CreateAsync(
            "car", """{"id": "c", "name": "Golf", "price": 2, "code": "zebra", "listed": true, "depot": "d"}""");
        await app.CreateAsync("car", """{"id": "unlisted", "name": "Golf", "depot": "d"}""");
        await app.CreateAsync("tank", """{"id": "t", "name": "Golf", "depot": "d"}""");
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task A_childs_rules_and_hidden_fields_hold_through_its_parent()
    {
        var page = await ReadAsync(work => work.Reader.PageAsync(app.Query("vehicle")));

        Assert.Equal(["c", "v"], page.Records.Select(record => record.Id));
        Assert.Equal([false, true], page.Records.Select(record => record.ToElement().TryGetProperty("price", out _)));
        Assert.Equal(2, await ReadAsync(work => work.Reader.CountAsync(app.Query("vehicle"))));
        Assert.Null(await ReadAsync(work => work.Reader.FindAsync(app["vehicle"], "t")));
        Assert.Null(await ReadAsync(work => work.Reader.FindAsync(app["vehicle"], "unlisted")));
    }

    [Fact]
    public async Task A_field_that_a_child_hides_cannot_be_queried_through_its_parent()
    {
        var sum = Aggregation.Read(app.Engine.Schema, app["vehicle"], name => name == "$sum" ? "price" : null, app.Engine.Limits);

        await Assert.ThrowsAsync<ForbiddenException>(() => CountAsync(app.Query("vehicle", """{"price": 2}""")));
        await Assert.ThrowsAsync<ForbiddenException>(
            () => ReadAsync(work => work.Reader.AggregateAsync(app.Query("vehicle"), sum)));
        Assert.Equal(1, await CountAsync(app.Query("vehicle", """{"price": 1, "_object": "vehicle"}""")));
    }

    [Theory]
    [InlineData("vehicle", "golf", 1)]
    [InlineData("vehicle", "zebra", 0)]
    [InlineData("car", "zebra", 0)]
    public async Task A_search_looks_in_nothing_that_is_hidden(string objectName, string words, int count) =>
        Assert.Equal(count, await CountAsync(app.Query(objectName) with { Search = WordSearch.WordsOf(words, new()) }));

    [Fact]
    public async Task An_expansion_shows_what_a_query_would()
    {
        var json = await ReadAsync(async work =>
        {
            var projection = Projection.Read(work, [app["depot"]], ["vehicles"], ["id", "vehicles.price", "vehicles.code"]);
            var depot = await work.Reader.GetAsync(app["depot"], "d");
            return (await new Expander(work).ApplyAsync(projection, [depot]))[0].ToJson();
        });

        Assert.Equal(
            """{"id":"d","vehicles":[{"_object":"car","id":"c"},{"_object":"vehicle","id":"v","price":1}]}""",
            System.Text.Encoding.UTF8.GetString(json));
    }

    [Fact]
    public async Task A_write_through_the_parent_needs_the_childs_leave_too()
    {
        var session = app.Engine.Open(new Visitor());

        await Assert.ThrowsAsync<ForbiddenException>(() => DeleteAsync("c"));
        await Assert.ThrowsAsync<RecordNotFoundException>(() => DeleteAsync("t"));
        await DeleteAsync("v");
        Assert.Equal(3, await app.CountAsync("vehicle"));

        Task DeleteAsync(string id) => session.WriteAsync(work => work.Writer.DeleteAsync(app["vehicle"], id), default).AsTask();
    }

    private Task<long> CountAsync(Query query) => ReadAsync(work => work.Reader.CountAsync(query));

    private Task<T> ReadAsync<T>(Func<UnitOfWork, ValueTask<T>> read) =>
        app.Engine.Open(new Visitor()).ReadAsync(read, default).AsTask();

    private sealed class Visitor : Caller
    {
        public override ValueTask<AccessPolicy> ResolveAsync(UnitOfWork work) => new(new VisitorPolicy());
    }

    private sealed class VisitorPolicy : AccessPolicy
    {
        public override string CallerId => "visitor";

        public override bool IsAdmin => false;

        public override Filter? Reach(ObjectSchema schema, Operation operation) => (schema.Name, operation) switch
        {
            ("tank", _) or ("car", Operation.Delete) => null,
            ("car", _) => Filter.Equal(schema.RequireField("listed"), true),
            _ => Filter.All,
        };

        public override IReadOnlySet<string> Hidden(ObjectSchema schema) =>
            schema.Name == "car" ? new HashSet<string> { "price", "code" } : [];
    }
}
