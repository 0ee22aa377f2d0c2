namespace Relate.Http.Tests.Records;

public sealed class RecordTests : CrmTest
{
    [Fact]
    public async Task A_created_record_comes_back_as_it_was_sent()
    {
        var created = await Api.SendAsync(
            "POST /deals", """{"title": "Zürich 🚀 <b>", "value": 9007199254740993, "stage": null}""");
        var read = await Api.SendAsync($"GET {created.Headers["Location"]["/api".Length..]}");

        Assert.Equal((201, "\"1\""), (created.Status, created.Headers["ETag"]));
        Assert.StartsWith("deal_", created["id"]);
        Assert.Equal(("Zürich 🚀 <b>", "9007199254740993"), (read["title"], read["value"]));
        Assert.DoesNotContain("stage", read.Text);
        Assert.Equal(created.Text, read.Text);
    }

    [Fact]
    public async Task A_boolean_is_returned_as_it_was_sent() =>
        Assert.Equal("true", (await Api.MustAsync("POST /people", """{"email": "cy@example.com", "active": true}"""))["active"]);

    [Fact]
    public async Task An_update_changes_only_what_it_names_and_raises_the_revision_only_if_something_differs()
    {
        var changed = await Api.MustAsync("PATCH /people/ada", """{"name": null, "active": false}""");
        var same = await Api.MustAsync("PATCH /people/ada", """{"age": 36.0}""");

        Assert.Equal((null, "false", "36", "2"), (changed["name"], changed["active"], changed["age"], changed["_rev"]));
        Assert.Equal(changed.Text, same.Text);
    }

    [Fact]
    public async Task An_upsert_merges_into_the_record_with_the_same_unique_value()
    {
        var merged = await Api.MustAsync("PUT /people", """{"email": "ADA@example.com", "active": true}""");
        await Api.MustAsync("PUT /people", """{"email": "cy@example.com"}""");

        Assert.Equal(("ada", "Ada", "ADA@example.com"), (merged["id"], merged["name"], merged["email"]));
        Assert.Equal("3", await CountAsync("/people/count"));
    }

    [Fact]
    public async Task A_unique_value_is_free_again_once_its_record_lets_go_of_it()
    {
        await Api.MustAsync("PATCH /people/ada", """{"email": "lovelace@example.com"}""");
        await Api.MustAsync("DELETE /people/bo");

        Assert.Equal("201", await OutcomeAsync("POST /people", """{"email": "ada@example.com"}"""));
        Assert.Equal("201", await OutcomeAsync("POST /people", """{"email": "bo@example.com"}"""));
    }

    [Fact]
    public async Task Every_bad_field_is_listed()
    {
        var reply = await Api.SendAsync("POST /people", """{"nmae": "x", "age": "old", "_rev": 2}""");

        Assert.Equal(
            ["nmae", "age", "_rev", "email"], Enumerable.Range(0, 4).Select(index => reply[$"error.issues.{index}.path"]));
        Assert.Contains("Did you mean \"name\"?", reply["error.message"]);
        Assert.NotEmpty(reply["error.requestId"]!);
    }

    [Fact]
    public async Task Bad_input_is_refused_with_its_cause_and_changes_nothing()
    {
        (string Request, string? Body, string Outcome)[] cases =
        [
            ("POST /people", """{"email": """, "400 VALIDATION_ERROR"),
            ("POST /people", "null", "400 VALIDATION_ERROR"),
            ("POST /people", "", "400 VALIDATION_ERROR"),
            ("POST /deals", """{"title": "a", "title": "b"}""", "400 VALIDATION_ERROR"),
            ("POST /deals", """{"title": "\ud800"}""", "400 VALIDATION_ERROR"),
            ("POST /people", """{"email": ""}""", "400 VALIDATION_ERROR email"),
            ("POST /people", """{"email": "Ada@Example.com"}""", "409 DUPLICATE_RECORD email"),
            ("POST /deals", """{"stage": "WON"}""", "400 VALIDATION_ERROR stage"),
            ("POST /deals", """{"id": "d1"}""", "409 DUPLICATE_RECORD id"),
            ("POST /deals", """{"id": "a/b"}""", "400 VALIDATION_ERROR id"),
            ("POST /deals", """{"id": ".."}""", "400 VALIDATION_ERROR id"),
            ("POST /deals", """{"id": "Count"}""", "400 VALIDATION_ERROR id"),
            ("POST /deals", """{"owner": "d1"}""", "400 REF_NOT_FOUND owner"),
            ("POST /deals", """{"owner": "no/such'id"}""", "400 REF_NOT_FOUND owner"),
            ("POST /deals?dryRun=true", "{}", "400 VALIDATION_ERROR dryRun"),
            ("PUT /deals", "{}", "400 INVALID_OPERATION"),
            ("PUT /people", """{"name": "x"}""", "400 VALIDATION_ERROR email"),
            ("PATCH /people/ada", """{"email": null}""", "400 VALIDATION_ERROR email"),
            ("PATCH /people/ada", """{"id": "other"}""", "400 VALIDATION_ERROR id"),
            ("PATCH /people/bo", """{"email": "ada@example.com"}""", "409 DUPLICATE_RECORD email"),
            ("PATCH /people/nobody", "{}", "404 RECORD_NOT_FOUND"),
            ("DELETE /people/%27%25%E6%9D%B1", null, "404 RECORD_NOT_FOUND"),
            ("PUT /people/ada", "{}", "404 NOT_FOUND"),
            ("GET /unicorns", null, "404 NOT_FOUND"),
            ("GET /schema", null, "404 NOT_FOUND"),
        ];
        var before = await StateAsync();

        foreach (var (request, body, outcome) in cases)
        {
            Assert.Equal($"{request} {body}: {outcome}", $"{request} {body}: {await OutcomeAsync(request, body)}");
        }

        Assert.Equal(before, await StateAsync());
    }

    [Theory]
    [InlineData("\"1\"", "200")]
    [InlineData("W/\"1\"", "200")]
    [InlineData("\"7\", \"1\"", "200")]
    [InlineData("*", "200")]
    [InlineData("\"2\"", "412 REVISION_CONFLICT")]
    [InlineData("nonsense", "412 REVISION_CONFLICT")]
    public async Task If_Match_lets_a_write_through_only_at_that_revision(string tag, string outcome) =>
        Assert.Equal(outcome, (await Api.With("If-Match", tag).SendAsync("PATCH /people/ada", """{"age": 37}""")).Outcome);

    [Fact]
    public async Task A_conflict_carries_the_current_record()
    {
        await Api.MustAsync("PATCH /people/ada", """{"age": 37}""");

        var conflict = await Api.With("If-Match", "\"1\"").SendAsync("DELETE /people/ada");

        Assert.Equal((412, "37", "2"), (conflict.Status, conflict["error.current.age"], conflict["error.current._rev"]));
    }

    [Fact]
    public async Task If_None_Match_spares_the_body_until_the_record_changes()
    {
        var holder = Api.With("If-None-Match", "\"1\"");
        var unchanged = await holder.SendAsync("GET /people/ada");
        await Api.MustAsync("PATCH /people/ada", """{"age": 37}""");

        Assert.Equal((304, "", "\"1\""), (unchanged.Status, unchanged.Text, unchanged.Headers["ETag"]));
        Assert.Equal(200, (await holder.SendAsync("GET /people/ada")).Status);
    }

    private async Task<string> StateAsync() =>
        (await Api.MustAsync("GET /people")).Text + (await Api.MustAsync("GET /deals")).Text;
}
