using System.Text.Json;
using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Http.Tests.Access;

public sealed class CallerInTextTests
{
    private const string Schema = """{"objects": {"note": {"attributes": {"readers": "text"}}, "tag": {"attributes": {}}}}""";

    private const string Definition = """
        {"permissions": ["tag.read", {"allow": "note.read", "where": {"$not": {"readers": {"like": "%$caller.id%"}}}}]}
        """;

    [Fact]
    public async Task A_role_with_the_caller_in_a_pattern_is_refused_and_a_stored_one_loses_only_that_permission()
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Open = false });
        var admin = await api.WithKeyAsync("admin");
        await api.Engine.Open(Caller.Trusted).WriteAsync(
            work => work.UncheckedRows.PutAsync(new RecordDraft(RoleStore.Schema, "old")
                .With(RoleStore.Definition, Value.OfJson(JsonElement.Parse(Definition)))),
            default);
        var holder = await api.WithKeyAsync("old");

        var refusal = await admin.SendAsync("PUT /admin/roles/new", Definition);

        Assert.Equal("400 VALIDATION_ERROR permissions[1].where", refusal.Outcome);
        Assert.Contains("whole value", refusal["error.message"]);
        Assert.Contains("whole value", (await admin.MustAsync("GET /admin/roles/old"))["fault"]);
        Assert.Equal(("200", "403 FORBIDDEN"), (await holder.OutcomeAsync("GET /tags"), await holder.OutcomeAsync("GET /notes")));
    }
}
