using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Model;
using Relate.Scim;

namespace Relate.Http.Tests.Scim;

/// <summary>The finer points of RFC 7643 and 7644.</summary>
public sealed class StandardTests(ScimServer server) : IClassFixture<ScimServer>
{
    private const string Deactivate = "{'op':'replace','path':'active','value':false}";

    private readonly ScimClient scim = server.Scim;

    [Theory]
    [InlineData("'op':'replace','path':'members','value':[{'id':'USER'}]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'members','value':[{'value':'USER'},{'display':'Bo'}]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'members','value':[{'value':null}]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'members','value':[null]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'members','value':{}", "400 invalidValue")]
    [InlineData("'op':'replace','value':{'members':[{'id':'USER'}]}", "400 invalidValue")]
    [InlineData("'op':'remove','path':'members','value':[{'id':'USER'}]", "400 invalidValue")]
    [InlineData("'op':'replace','path':'members[value eq \\'nobody\\']','value':{'value':'USER'}", "400 noTarget")]
    [InlineData("'op':'replace','path':'members[value eq \\'USER\\']','value':{'value':'USER'}", "204")]
    [InlineData("'op':'replace','path':'members[value eq \\'USER\\'].value','value':'x'", "400 mutability")]
    [InlineData("'op':'remove','path':'displayName'", "400 mutability")]
    public async Task A_patch_that_cannot_be_followed_leaves_a_group_its_members(string operation, string verdict)
    {
        var user = await scim.AddUserAsync($"{Guid.NewGuid()}");
        var group = await scim.AddGroupAsync($"{Guid.NewGuid()}", user);

        var reply = await scim.TryPatchAsync($"/Groups/{group}", $"{{{operation.Replace("USER", user)}}}");

        Assert.Equal(verdict, reply.Verdict());
        Assert.Equal([user], await scim.MembersAsync(group));
    }

    [Theory]
    [InlineData("GET /Devices", "404")]
    [InlineData("GET /Users/a/b.json", "404")]
    [InlineData("DELETE /Users", "404")]
    [InlineData("GET /Me", "501")]
    [InlineData("PATCH /Me", "501")]
    [InlineData("DELETE /Me", "501")]
    public async Task What_is_not_served_gets_an_error_of_SCIM(string request, string verdict)
    {
        var reply = await scim.SendAsync(request);

        Assert.Equal((verdict, verdict), ($"{reply.Status}", reply.Verdict()));
        Assert.Equal(("application/scim+json", Urns.Error), (reply.Headers["Content-Type"], reply["schemas.0"]));
    }

    [Fact]
    public async Task A_reply_with_a_resource_says_where_that_is_in_Content_Location()
    {
        var once = scim.With("Idempotency-Key", "located");
        var made = await once.MustAsync("POST /Users", "{'userName':'located'}");
        var path = $"/Users/{made["id"]}";

        ApiReply[] replies =
        [
            made,
            await once.MustAsync("POST /Users", "{'userName':'located'}"),
            await scim.MustAsync($"GET {path}"),
            await scim.PatchAsync(path, Deactivate),
        ];

        Assert.All(replies, reply => Assert.Equal(made["meta.location"], reply.Headers["Content-Location"]));
    }

    [Fact]
    public async Task A_managers_name_comes_from_the_manager()
    {
        var boss = await scim.AddUserAsync("skipper", "'displayName':'Skipper'");
        var id = await scim.AddUserAsync("mate", $"'manager':{{'value':'{boss}','displayName':'Sent'}}");
        var before = await scim.MustAsync($"GET /Users/{id}");

        await scim.PatchAsync($"/Users/{boss}", "{'op':'replace','path':'displayName','value':'Captain'}");

        var after = await scim.With("If-None-Match", before.Headers["ETag"]).MustAsync($"GET /Users/{id}");
        Assert.Equal($"{{'manager':{{'value':'{boss}','displayName':'Skipper'}}}}", before.Attribute(ScimClient.Enterprise));
        Assert.Equal($"{{'manager':{{'value':'{boss}','displayName':'Captain'}}}}", after.Attribute(ScimClient.Enterprise));
    }

    [Theory]
    [InlineData("Ren\u00E9e", "RENE\u0301E")]
    [InlineData("zoe\u0308", "Zo\u00CB")]
    [InlineData("\uFF37\uFF49de", "wide")]
    [InlineData("\uFF76\uFF9E", "\u30AC")]
    [InlineData("q\u0323\u0307", "q\u0307\u0323")]
    [InlineData("\uD55C", "\u1112\u1161\u11AB")]
    public async Task A_userName_is_kept_as_sent_and_is_the_same_in_any_width_case_and_form(string sent, string other)
    {
        var id = await scim.AddUserAsync(sent);

        var found = await scim.FindAsync("/Users", $"userName eq '{other}'");

        Assert.Equal((id, sent), (found["Resources.0.id"], found["Resources.0.userName"]));
        Assert.Equal("409 uniqueness", (await scim.SendAsync("POST /Users", $"{{'userName':'{other}'}}")).Verdict());
    }

    [Fact]
    public async Task Two_forms_of_a_name_that_an_older_version_stored_are_both_found_and_can_be_deactivated()
    {
        await using var api = await TestApi.StartAsync(ScimClient.Schema);
        var directory = new ScimClient(api);
        var (composed, apart) = (await directory.AddUserAsync("jos\u00E9"), await directory.AddUserAsync("other"));
        await api.Engine.Open(Caller.Trusted).WriteAsync(
            async work => await work.UncheckedRows.PutAsync(
                new RecordDraft(ResourceRecords.Users, await ResourceType.Users.GetAsync(work.SystemRecords, apart))
                    .With(ResourceRecords.NameKey, "jose\u0301")
                    .With(ResourceRecords.Attributes, Value.OfJson("{\"userName\":\"jose\u0301\"}"u8.ToArray()))),
            default);

        await directory.PatchAsync($"/Users/{composed}", Deactivate);
        await directory.PatchAsync($"/Users/{apart}", Deactivate);

        Assert.Equal("2", (await directory.FindAsync("/Users", "userName eq 'JOS\u00C9' and active eq false"))["totalResults"]);
    }

    [Fact]
    public async Task LastModified_moves_when_the_directory_or_an_admin_locks_a_user_out_or_lets_them_in()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));
        await using var api = await TestApi.StartAsync(
            ScimClient.Schema, new() { Configure = relate => relate.Services.AddSingleton<TimeProvider>(time) });
        var directory = new ScimClient(api);
        var id = await directory.AddUserAsync("leaver");

        time.AdjustTime(time.GetUtcNow().AddDays(1));
        var deactivated = await directory.PatchAsync($"/Users/{id}", Deactivate);
        time.AdjustTime(time.GetUtcNow().AddDays(1));
        await api.MustAsync($"POST /admin/users/{id}/unban");

        Assert.StartsWith("2030-01-02", deactivated["meta.lastModified"]);
        Assert.Equal(
            [id], (await directory.FindAsync("/Users", "meta.lastModified gt '2030-01-02T12:00:00Z'")).Each("Resources", "id"));
    }
}
