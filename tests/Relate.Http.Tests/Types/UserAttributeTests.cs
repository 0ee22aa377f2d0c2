namespace Relate.Http.Tests.Types;

public sealed class UserAttributeTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {"issue": {"ownedBy": "by", "attributes": {
            "title": "text", "by": "user", "assignee": "user", "reporter": {"type": "user", "default": "$caller.id"}}}},
          "access": {"anonymousRole": "visitor", "roles": {
            "member": ["issue.*"],
            "visitor": {"permissions": ["issue.read", "issue.create"], "hidden": ["issue.assignee"]}
          }}
        }
        """;

    private TestApi api = null!;
    private ApiClient admin = null!;
    private ApiClient member = null!;
    private string ada = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        (admin, member) = (await api.WithKeyAsync("admin"), await api.WithKeyAsync("member"));
        ada = await NewUserAsync("Ada");
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Theory]
    [InlineData("nobody", "400 REF_NOT_FOUND assignee")]
    [InlineData("ada@example.com", "400 VALIDATION_ERROR assignee")]
    [InlineData("", "400 VALIDATION_ERROR assignee")]
    public async Task An_id_that_names_nobody_is_refused(string id, string outcome) =>
        Assert.Equal(outcome, await member.OutcomeAsync("POST /issues", $$"""{"assignee": "{{id}}"}"""));

    [Fact]
    public async Task Expanding_shows_the_id_and_the_name_and_no_more()
    {
        var key = await admin.IdAsync();
        await member.CreateAsync("/issues", $$"""{"id": "a", "assignee": "{{ada}}", "reporter": "{{key}}"}""");

        var issue = await member.MustAsync("GET /issues/a?$expand=assignee,reporter");

        Assert.Equal(($$"""{"id":"{{ada}}","name":"Ada"}""", $$"""{"id":"{{key}}"}"""), (issue["assignee"], issue["reporter"]));
        foreach (var more in new[] { "&$select=assignee.email", "&$select=assignee.createdAt", ".issues" })
        {
            Assert.Equal(400, (await admin.SendAsync($"GET /issues/a?$expand=assignee{more}")).Status);
        }

        Assert.Equal("403 FORBIDDEN $expand", await api.OutcomeAsync("GET /issues/a?$expand=assignee"));
    }

    [Fact]
    public async Task The_default_is_the_caller_if_there_is_one()
    {
        var id = await member.IdAsync();

        var (signedIn, anonymous) = (await member.MustAsync("POST /issues", "{}"), await api.MustAsync("POST /issues", "{}"));

        Assert.Equal((id, id), (signedIn["reporter"], signedIn["by"]));
        Assert.Null(anonymous["reporter"]);
        Assert.Null((await member.MustAsync("POST /issues", """{"reporter": null}"""))["reporter"]);
    }

    [Fact]
    public async Task A_deleted_users_id_stays_and_blocks_no_change_but_cannot_be_written_anew()
    {
        var body = $$"""{"assignee": "{{ada}}", "title": "Valves"}""";
        var id = await member.CreateAsync("/issues", $$"""{"assignee": "{{ada}}"}""");

        await admin.MustAsync($"DELETE /admin/users/{ada}");

        Assert.Equal("200", await member.OutcomeAsync($"PATCH /issues/{id}", body));
        Assert.Equal([ada], await member.WalkAsync($"/issues?assignee={ada}&$expand=assignee", "assignee"));
        Assert.Equal("400 REF_NOT_FOUND assignee", await member.OutcomeAsync("POST /issues", body));
    }

    [Fact]
    public async Task It_has_an_index()
    {
        await member.CreateAsync("/issues", $$"""{"assignee": "{{ada}}"}""");

        Assert.Equal("assignee", (await admin.MustAsync($"GET /issues?assignee={ada}&$explain=true"))["indexes.0.0"]);
    }

    private async Task<string> NewUserAsync(string name) =>
        (await admin.MustAsync("POST /admin/users", $$"""{"name": "{{name}}", "email": "{{name}}@example.com"}"""))["user.id"]!;
}
