namespace Relate.Http.Tests.Many;

public sealed class RefToManyTests : ManyTest
{
    [Fact]
    public async Task Each_id_must_name_a_record()
    {
        Assert.EndsWith("REF_NOT_FOUND labels", await Api.OutcomeAsync("POST /issues", """{"labels": ["bug", "none"]}"""));
        Assert.Empty(await Api.WalkAsync("/issues"));
    }

    [Fact]
    public async Task A_caller_cannot_add_or_expand_a_record_out_of_their_reach_but_may_leave_it_in()
    {
        var member = await Server.WithKeyAsync("member");
        await AddAsync("a", "'labels': ['hush']");

        await member.MustAsync("PATCH /issues/a", """{"labels": ["hush", "ui"]}""");

        Assert.EndsWith("REF_NOT_FOUND labels", await member.OutcomeAsync("POST /issues", """{"labels": ["ui", "hush"]}"""));
        var expanded = await member.MustAsync("GET /issues/a?$expand=labels");
        Assert.Equal(("UI", null), (expanded["labels.0.name"], expanded["labels.1"]));
    }

    [Fact]
    public async Task It_expands_in_the_order_of_the_array_and_back_from_each_target()
    {
        await AddAsync("a", "'labels': ['ui', 'bug']");
        await AddAsync("b", "'labels': ['bug'], 'about': ['issue/a', 'label/ui']");

        var a = await Api.MustAsync("GET /issues/a?$expand=labels,about");
        var b = await Api.MustAsync("GET /issues/b?$expand=about");
        var label = await Api.MustAsync("GET /labels/ui?$expand=issues,cites");

        Assert.Equal(("UI", "Bug", "[]"), (a["labels.0.name"], a["labels.1.name"], a["about"]));
        Assert.Equal(("issue", "label"), (b["about.0._object"], b["about.1._object"]));
        Assert.Equal(("a", null, "b"), (label["issues.0.id"], label["issues.1"], label["cites.0.id"]));
    }

    [Fact]
    public async Task A_nested_route_lists_the_holders_and_adds_its_parent_to_a_new_one()
    {
        await Api.MustAsync("POST /labels/bug/issues/by/labels", """{"id": "a", "labels": ["ui"]}""");
        await AddAsync("b", "'labels': ['ui']");

        Assert.Equal("['ui','bug']", await StoredAsync("a", "labels"));
        Assert.Equal("a", await FoundAsync("/labels/bug/issues/by/labels"));
    }

    [Fact]
    public async Task Set_null_takes_only_the_deleted_ids_out()
    {
        await AddAsync("a", "'labels': ['ui', 'hush', 'bug']");
        await AddAsync("b", "'labels': ['bug'], 'about': ['label/bug', 'issue/a']");

        await Api.MustAsync("POST /batch", Json("""
            {'operations': [{'op': 'delete', 'object': 'label', 'id': 'ui'}, {'op': 'delete', 'object': 'label', 'id': 'bug'}]}
            """));

        Assert.Equal(("['hush']", "2"), (await StoredAsync("a", "labels"), await StoredAsync("a", "_rev")));
        Assert.Equal((null, "['issue/a']"), (await StoredAsync("b", "labels"), await StoredAsync("b", "about")));
    }

    [Fact]
    public async Task Restrict_holds_each_target_until_it_is_taken_out()
    {
        await AddAsync("a", "'rank': 1");
        await AddAsync("b", "'rank': 2");
        await AddAsync("c", "'blockers': ['a', 'b']");
        Assert.Equal("409 REF_CONSTRAINT blockers", await Api.OutcomeAsync("DELETE /issues/b"));

        await Api.MustAsync("PATCH /issues/c", """{"blockers": ["a"]}""");

        await Api.MustAsync("DELETE /issues/b");
        Assert.Equal("409 REF_CONSTRAINT blockers", await Api.OutcomeAsync("DELETE /issues/a"));
    }

    [Theory]
    [InlineData("/issues?labels.name=Bug", "a b")]
    [InlineData("/issues?labels.name[in]=Bug,UI", "a b")]
    [InlineData("/issues?labels.name=Hush", "")]
    [InlineData("/issues?$where={'labels':{'every':{'name':'Bug'}}}", "b c")]
    [InlineData("/issues?$where={'labels':{'none':{}}}", "c")]
    [InlineData("/issues?blockers.labels.name=UI", "c")]
    [InlineData("/issues?blocks.id=c", "a b")]
    [InlineData("/labels?issues.tags[has]=y", "bug")]
    public async Task A_filter_follows_it_both_ways_among_the_records_that_the_caller_may_read(string query, string ids)
    {
        await AddAsync("a", "'labels': ['ui', 'bug'], 'tags': ['x']");
        await AddAsync("b", "'labels': ['bug', 'hush'], 'tags': ['x', 'y']");
        await AddAsync("c", "'labels': ['hush'], 'blockers': ['a', 'b']");
        var member = await Server.WithKeyAsync("member");

        Assert.Equal(ids, string.Join(' ', (await member.WalkAsync($"{Json(query)}&limit=1")).Order()));
        Assert.Equal(
            $"{ids.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length}",
            (await member.MustAsync($"GET {Json(query).Replace("?", "/count?")}"))["count"]);
    }

    [Fact]
    public async Task It_is_counted_both_ways_without_the_records_that_the_caller_may_not_read()
    {
        await AddAsync("a", "'labels': ['ui', 'bug', 'hush']");
        await AddAsync("b", "'labels': ['bug']");
        var member = await Server.WithKeyAsync("member");

        Assert.Equal("2", (await member.MustAsync("GET /issues/a?$counts=labels"))["_counts.labels"]);
        Assert.Equal("2", (await member.MustAsync("GET /labels/bug?$counts=issues"))["_counts.issues"]);
    }
}
