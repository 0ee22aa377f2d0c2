using Microsoft.Extensions.DependencyInjection;
using Relate.Housekeeping;

namespace Relate.Http.Tests.Access;

/// <summary>Where access meets another feature, a caller gets just what the plain routes would give them.</summary>
public sealed class SideDoorTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {
            "team": {"ownedBy": "by", "attributes": {"by": "text", "state": "text"}},
            "task": {"attributes": {
              "team": {"type": "ref", "object": "team"},
              "modelled": {"type": "ref", "object": "team", "rules": "model"},
              "open": {"type": "ref", "object": "team", "rules": "not_contains:state,closed"}}},
            "memo": {"ownedBy": "author", "attributes": {
              "author": {"type": "ref", "object": "team", "validate": false},
              "queue": {"type": "ref", "object": "team", "readOnly": true, "default": "theirs"}}},
            "patient": {"uniqueBy": "ssn", "attributes": {"ssn": {"type": "text", "writeOnly": true}, "note": "text"}},
            "vehicle": {"uniqueBy": "plate", "attributes": {"plate": "text"}},
            "car": {"extends": "vehicle"}
          },
          "access": {"roles": {"member": {
            "permissions": ["team.*:own", "task.*", "memo.*:own", "patient.*", "vehicle.*"], "hidden": ["car.plate"]}}}
        }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;
    private ApiClient member = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        (admin, member) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("member"));
        await admin.CreateAsync("/teams", """{"id": "theirs", "state": "closed"}""");
        await admin.CreateAsync("/cars", """{"id": "c", "plate": "P"}""");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Theory]
    [InlineData("POST /tasks", "modelled")]
    [InlineData("POST /tasks", "open")]
    [InlineData("POST /tasks/import?dryRun=true", "team")]
    public async Task Rules_and_imports_take_a_hidden_target_for_a_missing_one(string request, string attribute)
    {
        await member.CreateAsync("/teams", """{"id": "mine"}""");

        Assert.Equal(await RefusalAsync("nobody"), await RefusalAsync("theirs"));
        await member.MustAsync(request, BodyFor("mine"));

        string BodyFor(string id) =>
            request.Contains("import") ? $$"""[{"{{attribute}}": "{{id}}"}]""" : $$"""{"{{attribute}}": "{{id}}"}""";

        async Task<(string, string)> RefusalAsync(string id)
        {
            var reply = await member.SendAsync(request, BodyFor(id));
            return (reply.Outcome, reply["error.message"]!.Replace(id, "ID"));
        }
    }

    [Fact]
    public async Task A_ref_that_the_server_fills_in_may_name_what_the_caller_cannot_read()
    {
        var memo = await member.MustAsync("POST /memos", "{}");

        Assert.Equal((await member.IdAsync(), "theirs"), (memo["author"], memo["queue"]));
    }

    [Fact]
    public async Task An_import_finds_no_record_by_a_value_that_is_hidden()
    {
        var id = await admin.CreateAsync("/patients", """{"ssn": "123"}""");

        var reply = await member.SendAsync("POST /patients/import", """[{"ssn": "123", "note": "found"}]""");

        Assert.Equal(400, reply.Status);
        Assert.DoesNotContain(id, reply.Text);
        Assert.Null((await admin.MustAsync($"GET /patients/{id}"))["note"]);
    }

    [Fact]
    public async Task An_upsert_through_a_parent_finds_no_child_by_a_value_that_the_child_hides()
    {
        var reply = await member.With("If-Match", "99").SendAsync("PUT /vehicles", """{"plate": "P"}""");

        Assert.Equal((409, null), (reply.Status, reply["error.current"]));
    }

    [Fact]
    public async Task A_decision_on_a_child_is_explained_through_its_parent()
    {
        var why = await admin.MustAsync($"GET /admin/access/explain?caller={await member.IdAsync()}&object=vehicle&id=c");

        Assert.Equal(("true", """["plate"]"""), (why["allowed"], why["hiddenFields"]));
    }

    [Fact]
    public async Task A_childs_archived_activities_are_found_through_its_parent()
    {
        await member.CreateAsync(
            "/activities", """{"record": {"object": "vehicle", "id": "c"}, "type": "sold", "occurredAt": "2001-01-01"}""");

        await api.Services.GetRequiredService<Housekeeper>().VisitAsync("default", default);

        Assert.Single(await api.Engine.Blobs.ListAsync("default/archives/", default).ToListAsync());
        Assert.Equal(["sold"], await member.WalkAsync("/activities/vehicles/c", "type"));
    }
}
