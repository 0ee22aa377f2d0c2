namespace Relate.Http.Tests.Many;

public sealed class AddAndRemoveTests : ManyTest
{
    [Theory]
    [InlineData("{'$add': ['z', 'x']}", "['x','y','z']")]
    [InlineData("{'$remove': ['x', 'absent']}", "['y']")]
    [InlineData("{'$add': ['z'], '$remove': ['x']}", "['y','z']")]
    [InlineData("{'$remove': ['x'], '$add': ['x']}", "['y','x']")]
    [InlineData("{'$remove': ['y', 'x']}", null)]
    [InlineData("{'$add': []}", "['x','y']")]
    public async Task They_change_the_values_named_and_keep_the_rest(string update, string? stored)
    {
        await AddAsync("a", "'tags': ['x', 'y']");

        await Api.MustAsync("PATCH /issues/a", Json($"{{'tags': {update}}}"));

        Assert.Equal(stored, await StoredAsync("a", "tags"));
    }

    [Theory]
    [InlineData("{'tags': {'$add': 'z'}}", "VALIDATION_ERROR tags")]
    [InlineData("{'tags': {'$inc': 1}}", "VALIDATION_ERROR tags")]
    [InlineData("{'code': {'$add': ['z']}}", "VALIDATION_ERROR code")]
    [InlineData("{'kinds': {'$add': ['idea']}}", "VALIDATION_ERROR kinds")]
    [InlineData("{'notes': {'$add': ['c', 'd']}}", "VALIDATION_ERROR notes")]
    [InlineData("{'labels': {'$add': ['none']}}", "REF_NOT_FOUND labels")]
    [InlineData("{'labels': {'$add': ['hush']}}", "REF_NOT_FOUND labels")]
    [InlineData("{'sizes': {'$remove': [1]}}", "FORBIDDEN sizes")]
    public async Task Types_rules_and_access_judge_the_result(string changes, string outcome)
    {
        await AddAsync("a", "'notes': ['a', 'b'], 'sizes': [1]");
        var member = await Server.WithKeyAsync("member");

        Assert.EndsWith(outcome, await member.OutcomeAsync("PATCH /issues/a", Json(changes)));
        Assert.Equal("1", await StoredAsync("a", "_rev"));
    }

    [Fact]
    public async Task An_upsert_adds_to_a_record_that_it_makes_or_finds()
    {
        await Api.MustAsync("PUT /issues", """{"id": "a", "code": "A", "labels": {"$add": ["ui"]}}""");
        await Api.MustAsync("PUT /issues", """{"code": "A", "labels": {"$add": ["bug"]}}""");

        Assert.Equal("['ui','bug']", await StoredAsync("a", "labels"));
    }

    [Fact]
    public async Task Callers_who_race_lose_nothing()
    {
        await AddAsync("a", "'rank': 1");

        await Task.WhenAll(Enumerable.Range(0, 20).Select(number =>
            Api.MustAsync("PATCH /issues/a", Json($"{{'tags': {{'$add': ['t{number}', 'all']}}}}"))));

        Assert.Equal(21, (await Api.MustAsync("GET /issues/a")).Json.GetProperty("tags").GetArrayLength());
    }

    [Fact]
    public async Task Folded_text_is_one_value_in_any_spelling()
    {
        await AddAsync("a", "'words': ['Café', 'CAFE', 'Tea']");

        await Api.MustAsync("PATCH /issues/a", """{"words": {"$add": ["cafe"], "$remove": ["TEA"]}}""");

        Assert.Equal(("['Café']", "a"), (await StoredAsync("a", "words"), await FoundAsync("/issues?words[has]=cafe")));
    }

    [Fact]
    public async Task Each_user_that_is_added_must_exist()
    {
        var own = await Api.IdAsync();
        await AddAsync("a", "'rank': 1");

        await Api.MustAsync("PATCH /issues/a", Json($"{{'watchers': {{'$add': ['{own}']}}}}"));

        Assert.EndsWith("REF_NOT_FOUND watchers", await Api.OutcomeAsync("PATCH /issues/a", """{"watchers": {"$add": ["x"]}}"""));
        Assert.Equal("a", await FoundAsync($"/issues?watchers[has]={own}"));
        Assert.Equal(own, (await Api.MustAsync("GET /issues/a?$expand=watchers"))["watchers.0.id"]);
    }

    [Fact]
    public async Task Files_come_from_a_form_and_go_by_name_or_by_hash()
    {
        using var form = new MultipartFormDataContent { { new StringContent("a"), "id" } };
        foreach (var (name, content) in new[] { ("one.txt", "1"), ("copy.txt", "1"), ("two.txt", "22") })
        {
            form.Add(new StringContent(content), "files[]", name);
        }

        var made = await Api.SendContentAsync("POST /issues", form);
        var unwanted = $"[{{'hash': '{made["files.0.hash"]}', 'name': 'one.txt'}}, '{made["files.2.hash"]}']";
        var changed = await Api.MustAsync("PATCH /issues/a", Json($"{{'files': {{'$remove': {unwanted}}}}}"));

        Assert.Equal(("two.txt", "2"), (made["files.2.name"], made["files.2.size"]));
        Assert.Equal(("copy.txt", null), (changed["files.0.name"], changed["files.1"]));
    }
}
