using System.Net.Http.Headers;

namespace Relate.Http.Tests.Types;

public sealed class DayTests
{
    private const string Schema = """
        {"objects": {"task": {"indexes": [["due"]], "attributes": {
          "due": "day", "start": {"type": "day", "default": "today", "rules": "before_on:due"},
          "doneAt": {"type": "date", "rules": "before_on:due"}, "checked": {"type": "day", "rules": "after_on:doneAt"}}}}}
        """;

    [Theory]
    [InlineData("\"2023-02-29\"")]
    [InlineData("\"2999-01-01T00:00:00.000Z\"")]
    [InlineData("\"2999-1-1\"")]
    [InlineData("\"\"")]
    [InlineData("86400000")]
    public async Task Only_a_real_day_with_no_time_is_taken(string json)
    {
        await using var api = await TestApi.StartAsync(Schema);

        Assert.Equal("400 VALIDATION_ERROR due", await api.OutcomeAsync("POST /tasks", $$"""{"due": {{json}}}"""));
    }

    [Fact]
    public async Task A_filter_means_the_same_in_every_time_zone()
    {
        await using var api = await TestApi.StartAsync(Schema);
        foreach (var due in new[] { "2024-03-01", "0999-12-31", "2024-02-29" })
        {
            await api.CreateAsync("/tasks", $$"""{"due": "{{due}}", "start": null}""");
        }

        Assert.Equal(["2024-02-29"], await api.WalkAsync("/tasks?due[on]=2024-02-29&$timeZone=Pacific/Auckland", "due"));
        Assert.Equal(
            ["0999-12-31", "2024-02-29"], await api.WalkAsync("/tasks?due[lte]=2024-02-29&orderBy=due&order=asc&limit=1", "due"));
        Assert.Equal("400 VALIDATION_ERROR due", await api.OutcomeAsync("GET /tasks?due[lt]=2024-02-29T12:00Z"));
    }

    [Fact]
    public async Task Defaults_and_rules_count_in_days()
    {
        await using var api = await TestApi.StartAsync(Schema);

        var task = await api.MustAsync("POST /tasks", "{}");

        Assert.Equal(task["createdAt"]![..10], task["start"]);
        Assert.Equal("200", await api.OutcomeAsync($"PATCH /tasks/{task["id"]}", $$"""{"due": "{{task["start"]}}"}"""));
        Assert.Equal("400 VALIDATION_ERROR start", await api.OutcomeAsync("POST /tasks", """{"due": "2020-01-01"}"""));
    }

    [Theory]
    [InlineData("2999-01-01T23:59Z", "201")]
    [InlineData("2999-01-02T00:00Z", "400 VALIDATION_ERROR doneAt")]
    public async Task A_rule_between_a_day_and_a_date_takes_the_whole_day(string doneAt, string outcome)
    {
        await using var api = await TestApi.StartAsync(Schema);
        var task = $$"""{"due": "2999-01-01", "doneAt": "{{doneAt}}", "checked": "{{doneAt[..10]}}"}""";

        Assert.Equal(outcome, await api.OutcomeAsync("POST /tasks", task));
    }

    [Fact]
    public async Task An_import_reads_days_as_people_write_them_and_refuses_a_time()
    {
        await using var api = await TestApi.StartAsync(Schema);

        var refusal = await ImportAsync("id,due\na,2999-01-01 14:30");
        var result = await ImportAsync("id,due\na,31/01/2999\nb,01/02/2999\nc,2999-03-04 00:00:00");

        Assert.Contains("a day with no time", refusal.Text);
        Assert.Equal("3", result["created"]);
        Assert.Equal(["2999-01-31", "2999-02-01", "2999-03-04"], await api.WalkAsync("/tasks?orderBy=due&order=asc", "due"));

        Task<ApiReply> ImportAsync(string csv) =>
            api.SendContentAsync("POST /tasks/import", new StringContent(csv, new MediaTypeHeaderValue("text/csv")));
    }
}
