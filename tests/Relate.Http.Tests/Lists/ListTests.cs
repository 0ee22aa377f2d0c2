using System.Globalization;
using System.Text.Json;
using Relate.Engine;

namespace Relate.Http.Tests.Lists;

public sealed class ListTests : CrmTest
{
    private const string Static = """{"name": "Chosen", "object": "deal", "type": "static"}""";
    private const string Dynamic = """{"name": "Leads", "object": "deal", "type": "dynamic", "filter": {"stage": "lead"}}""";

    [Fact]
    public async Task A_static_list_holds_each_record_once_last_added_first()
    {
        var list = await Api.CreateAsync("/lists", Static);
        foreach (var id in new[] { "d2", "d1", "d3", "d2" })
        {
            await Api.MustAsync($"POST /lists/{list}/items", Ids(id));
            var added = DateTimeOffset.UtcNow;
            await Eventually.TrueAsync(() => DateTimeOffset.UtcNow > added.AddMilliseconds(1));
        }

        Assert.Equal(["d3", "d1", "d2"], await Api.WalkAsync($"/lists/{list}/items?limit=1"));
        Assert.Equal(["d1", "d2"], await Api.WalkAsync($"/lists/{list}/items?limit=1&stage=lead"));
        Assert.Equal(["d1", "d2", "d3"], await Api.WalkAsync($"/lists/{list}/items?limit=2&orderBy=value&order=asc"));
        Assert.Equal("1", await CountAsync($"/lists/{list}/count?owner=bo"));
    }

    [Fact]
    public async Task Records_leave_a_static_list_when_taken_off_or_deleted_and_are_added_all_or_none()
    {
        var list = await Api.CreateAsync("/lists", Static);
        await Api.MustAsync($"POST /lists/{list}/items", Ids("d1", "d2", "d3"));

        await Api.MustAsync($"DELETE /lists/{list}/items", Ids("d1", "unknown"));
        await Api.MustAsync("DELETE /deals/d2");
        await Api.CreateAsync("/deals", """{"id": "d2"}""");

        Assert.Equal("400 VALIDATION_ERROR recordIds", await OutcomeAsync($"POST /lists/{list}/items", Ids("d4", "ada")));
        Assert.Equal(("d3", "1"), (await IdsAsync($"/lists/{list}/items"), await CountAsync($"/lists/{list}/count")));
    }

    [Fact]
    public async Task A_delete_takes_only_its_own_entries_when_another_id_starts_the_same()
    {
        var list = await Api.CreateAsync("/lists", Static);
        await Api.CreateAsync("/deals", """{"id": "d1.x"}""");
        await Api.CreateAsync("/notes", """{"id": "d1.x"}""");
        await Api.MustAsync($"POST /lists/{list}/items", Ids("d1", "d1.x"));

        await Api.MustAsync("DELETE /deals/d1");
        await Api.MustAsync("DELETE /notes/d1.x");

        Assert.Equal(("d1.x", "1"), (await IdsAsync($"/lists/{list}/items"), await CountAsync($"/lists/{list}/count")));
    }

    [Fact]
    public async Task A_dynamic_list_follows_its_filter_which_a_request_can_only_narrow()
    {
        var list = await Api.CreateAsync("/lists", Dynamic);
        await Api.MustAsync("PATCH /deals/d4", """{"stage": "lead"}""");

        Assert.Equal("d4 d2 d1", await IdsAsync($"/lists/{list}/items"));
        Assert.Equal("0", await CountAsync($"/lists/{list}/count?stage=won"));
        Assert.Equal("400 INVALID_OPERATION", await OutcomeAsync($"POST /lists/{list}/items", Ids("d3")));

        await Api.MustAsync($"PATCH /lists/{list}", """{"filter": {"owner": {"in": [null, "bo"]}}}""");
        Assert.Equal("d4 d3", await IdsAsync($"/lists/{list}/items"));
    }

    [Theory]
    [InlineData("""{"object": "deal", "type": "static"}""", "400 VALIDATION_ERROR name")]
    [InlineData("""{"name": "x", "object": "robot", "type": "static"}""", "400 VALIDATION_ERROR object")]
    [InlineData("""{"name": "x", "object": "deal", "type": "smart"}""", "400 VALIDATION_ERROR type")]
    [InlineData("""{"name": "x", "object": "deal", "type": "dynamic"}""", "400 INVALID_OPERATION filter")]
    [InlineData("""{"name": "x", "object": "deal", "type": "static", "filter": {}}""", "400 INVALID_OPERATION filter")]
    [InlineData("""{"name": "x", "object": "deal", "type": "dynamic", "filter": {"value": "x"}}""", "400 VALIDATION_ERROR value")]
    public async Task A_bad_list_is_refused(string body, string outcome) =>
        Assert.Equal(outcome, await OutcomeAsync("POST /lists", body));

    [Fact]
    public async Task Deleting_a_long_list_deletes_all_its_entries_and_none_of_its_records()
    {
        var ids = Enumerable.Range(0, 100).Select(number => $"n{number}").ToArray();
        var creates = ids.Select(id => new { op = "create", @object = "deal", id });
        await Api.MustAsync("POST /batch", JsonSerializer.Serialize(new { operations = creates }));
        var (list, kept) = (await Api.CreateAsync("/lists", Static), await Api.CreateAsync("/lists", Dynamic));
        await Api.MustAsync($"POST /lists/{list}/items", Ids(ids[..60]));
        await Api.MustAsync($"POST /lists/{list}/items", Ids(ids[40..]));
        Assert.Equal("100", await CountAsync($"/lists/{list}/count"));

        await Api.MustAsync($"DELETE /lists/{list}");

        var left = await Api.Engine.Open(Caller.Trusted)
            .ReadAsync(
                work => ValueTask.FromResult(work.Transaction.Count("_entry") + work.Transaction.Count("_sweep")), default);
        Assert.Equal((0, "104", kept), (left, await CountAsync("/deals/count"), await IdsAsync("/lists?object=deal")));
        Assert.Equal("404 LIST_NOT_FOUND", await OutcomeAsync($"GET /lists/{list}/items"));
    }

    [Theory]
    [InlineData("stage=lead", "40")]
    [InlineData("value[lt]=30", "10")]
    [InlineData("owner=bo", "0")]
    public async Task Counting_within_a_long_list_does_not_read_its_records_one_by_one(string filter, string count)
    {
        var creates = Enumerable.Range(0, 100).Select(value => new
        {
            op = "create",
            @object = "deal",
            id = $"n{value}",
            attributes = new { value, stage = value % 2 == 0 ? "lead" : "won" },
        });
        await Api.MustAsync("POST /batch", JsonSerializer.Serialize(new { operations = creates }));
        var list = await Api.CreateAsync("/lists", Static);
        await Api.MustAsync($"POST /lists/{list}/items", Ids([.. creates.Skip(20).Select(create => create.id)]));
        Api.Engine.Open(Caller.Trusted).Workspace.Storage.Cache.Clear();

        var reply = await Api.MustAsync($"GET /lists/{list}/count?{filter}");

        Assert.Equal(count, reply["count"]);
        Assert.Matches("^storage-calls;desc=\"[1-9]\"", reply.Headers["Server-Timing"]);

        // The 80 entries and the deals, each once.
        Assert.InRange(int.Parse(reply.Headers["Server-Timing"].Split('"')[3], CultureInfo.InvariantCulture), 80, 200);
    }

    private static string Ids(params string[] recordIds) => JsonSerializer.Serialize(new { recordIds });
}
