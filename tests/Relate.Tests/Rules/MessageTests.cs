using Microsoft.Extensions.DependencyInjection;
using Relate.Model;

namespace Relate.Tests.Rules;

/// <summary>The first four follow the examples of rekord-validation's manual.</summary>
public sealed class MessageTests
{
    private const string DoneAt = "if:done:accepted|required|date_like";

    [Fact]
    public async Task All_failures_come_back_together_a_custom_rules_among_them()
    {
        var issues = await IssuesAsync(
            """ "rules": "required|alpha_dash" """,
            $$""" "type": "date", "rules": "{{DoneAt}}" """,
            $$"""{ "name": "^", "done": true, "details": "{{new string('0', 141)}}" }""");

        Assert.Equal(
            [
                "name: name should only contain alpha-numeric characters, dashes, and underscores.",
                "details: Details can be no larger than 140 characters.",
                "done_at: done_at is required.",
            ],
            issues);
    }

    [Theory]
    [InlineData("""{ "name": "", "done": false }""", "name: Task name is required.")]
    [InlineData("""{ "name": "task2", "done": true, "done_at": "no" }""", "done_at: Task completed at must be a valid date.")]
    public async Task A_label_takes_the_place_of_the_name(string task, string issue) => Assert.Equal(
        [issue],
        await IssuesAsync(
            """ "rules": "required|alpha_dash", "label": "Task name" """,
            $$""" "type": "text", "rules": "{{DoneAt}}", "label": "Task completed at" """,
            task));

    [Theory]
    [InlineData("text")]
    [InlineData("date")]
    public async Task A_fields_message_stands_for_all_its_issues(string type) => Assert.Equal(
        ["name: Give a plain name.", "done_at: A completed task needs its date."],
        await IssuesAsync(
            """ "rules": "required|alpha_dash", "message": "Give a plain {label}." """,
            $$""" "type": "{{type}}", "rules": "{{DoneAt}}", "message": "A completed task needs its date." """,
            """{ "name": "?", "done": true, "done_at": "not date" }"""));

    [Theory]
    [InlineData("""{ "name": "?", "done": true, "done_at": "not date" }""", "name: Keep it plain.", "done_at: That is no date.")]
    [InlineData("""{ "done": true }""", "name: Task name is required.", "done_at: Say when.")]
    public async Task A_rules_own_message_comes_first(string task, string first, string second) => Assert.Equal(
        [first, second],
        await IssuesAsync(
            """ "label": "Task name", "rules": { "required": false, "alpha_dash": "Keep it plain." } """,
            """
            "type": "date", "message": "Unused.",
            "rules": { "if:done:accepted": false, "required": "Say when.", "date_like": "That is no date." }
            """,
            task));

    [Fact]
    public async Task Messages_by_name_reach_the_types_own_checks_too() => Assert.Equal(
        ["name: Name it.", "done_at: Wrong kind."],
        await IssuesAsync(
            """ "required": true, "messages": { "required": "Name it." } """,
            """ "type": "date", "messages": { "type": "Wrong kind." } """,
            """{ "done_at": true }"""));

    [Fact]
    public async Task A_custom_rule_that_was_not_added_stops_a_host_and_refuses_a_write()
    {
        await using var app = await TestApp.StartAsync(Schema(""" "label": "x" """, """ "type": "date" """));

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(
            () => app.Services.GetRequiredService<CustomRules>().StartAsync(default));

        Assert.Equal("objects.task.attributes.details.rules", Assert.Single(error.Faults).Path);
        await Assert.ThrowsAsync<OperationNotSupportedException>(() => app.CreateAsync("task"));
    }

    private static string Schema(string name, string doneAt) => $$"""
        { "objects": { "task": { "attributes": {
          "name": { "type": "text", {{name}} },
          "details": { "type": "text", "rules": "$short:140" },
          "done": { "type": "boolean", "rules": "yesno" },
          "done_at": { {{doneAt}} } } } } }
        """;

    private static async Task<IEnumerable<string>> IssuesAsync(string name, string doneAt, string task)
    {
        await using var app = await TestApp.StartAsync(
            Schema(name, doneAt), configure: relate => relate.AddRule("short", IsShort));
        var error = await Assert.ThrowsAsync<RecordValidationException>(() => app.CreateAsync("task", task));
        return error.Issues.Select(issue => $"{issue.Path}: {issue.Message}");

        static string? IsShort(RuleContext rule) =>
            rule.Value.GetString()!.Length > 140 ? $"Details can be no larger than {rule.Arguments[0]} characters." : null;
    }
}
