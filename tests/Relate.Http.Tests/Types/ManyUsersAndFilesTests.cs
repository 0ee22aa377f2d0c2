namespace Relate.Http.Tests.Types;

public sealed class ManyUsersAndFilesTests : IAsyncLifetime
{
    private const string Schema = """
        {
          "objects": {"issue": {"attributes": {
            "watchers": {"type": "user", "many": true, "default": ["$caller.id"]},
            "files": {"type": "file", "many": true},
            "tags": {"type": "text", "many": true, "compare": "folded"}}}},
          "access": {"roles": {"member": ["issue.*"]}}
        }
        """;

    private TestApi api = null!;
    private ApiClient member = null!;
    private ApiClient other = null!;

    public async ValueTask InitializeAsync()
    {
        api = await TestApi.StartAsync(Schema, new() { Open = false });
        (member, other) = (await api.WithKeyAsync("member"), await api.WithKeyAsync("member"));
    }

    public ValueTask DisposeAsync() => api.DisposeAsync();

    [Fact]
    public async Task Each_user_is_checked_found_and_expanded()
    {
        var (mine, theirs) = (await member.IdAsync(), await other.IdAsync());
        Assert.Equal($"[\"{mine}\"]", (await member.MustAsync("POST /issues", """{"id": "a"}"""))["watchers"]);

        var refusal = await member.OutcomeAsync("PATCH /issues/a", $$"""{"watchers": ["{{theirs}}", "nobody"]}""");
        await member.MustAsync("PATCH /issues/a", $$"""{"watchers": ["{{theirs}}", "{{mine}}"]}""");

        Assert.Equal("400 REF_NOT_FOUND watchers", refusal);
        Assert.Equal(
            [$$"""[{"id":"{{theirs}}"},{"id":"{{mine}}"}]"""],
            await member.WalkAsync($"/issues?watchers[has]={mine}&$expand=watchers", "watchers"));
    }

    [Fact]
    public async Task Each_file_is_checked_completed_and_shared()
    {
        var (one, two, theirs) = (await UploadAsync(member, "1"), await UploadAsync(member, "22"), await UploadAsync(other, "3"));

        var refusal = await member.OutcomeAsync("POST /issues", $$"""{"files": [{{File(one, "a")}}, {{File(theirs, "b")}}]}""");
        var issue = await member.MustAsync(
            "POST /issues", $$"""{"files": [{{File(one, "a")}}, {{File(two, "b")}}, {{File(one, "a")}}, {{File(one, "c")}}]}""");

        Assert.Equal("400 REF_NOT_FOUND files", refusal);
        Assert.Equal(["a 1", "b 2", "c 1"], FilesOf(issue));
        Assert.Equal([issue["id"]], await other.WalkAsync($"/issues?files[has]={one}"));
        Assert.Equal("22", (await other.MustAsync($"GET /blobs/{two}")).Text);
    }

    [Fact]
    public async Task Files_come_from_a_form_and_are_added_and_removed_one_by_one()
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("1"), "files", "a" },
            { new StringContent("22"), "files", "b" },
        };
        var issue = await member.SendContentAsync("POST /issues", form);
        var (patch, three) = ($"PATCH /issues/{issue["id"]}", await UploadAsync(other, "333"));
        var change = $$$"""{"files": {"$add": [{{{File(three, "c")}}}], "$remove": ["{{{issue["files.0.hash"]}}}"]}}""";

        Assert.Equal(["a 1", "b 2"], FilesOf(issue));
        Assert.Equal("400 REF_NOT_FOUND files", await member.OutcomeAsync(patch, change));
        Assert.Equal(["b 2", "c 3"], FilesOf(await other.MustAsync(patch, change)));
        Assert.Equal("400 REF_NOT_FOUND watchers", await member.OutcomeAsync(patch, """{"watchers": {"$add": ["nobody"]}}"""));
    }

    [Fact]
    public async Task Folded_values_appear_once_and_are_found_by_any_spelling()
    {
        await member.CreateAsync("/issues", """{"tags": ["Été", "ete", "UI"]}""");

        Assert.Equal(["""["Été","UI"]"""], await member.WalkAsync("/issues?tags[hasAll]=ETE,ui", "tags"));
    }

    private static string File(string hash, string name) => $$"""{"hash": "{{hash}}", "name": "{{name}}"}""";

    private static IEnumerable<string> FilesOf(ApiReply issue) =>
        issue.Json.GetProperty("files").EnumerateArray().Select(file => $"{file.GetProperty("name")} {file.GetProperty("size")}");

    private static async Task<string> UploadAsync(ApiClient client, string text) =>
        (await client.SendContentAsync("POST /blobs", new StringContent(text)))["hash"]!;
}
