using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Many;

public sealed class ArrayRuleTests
{
    [Theory]
    [InlineData("'type':'text','rules':'exists:label,name'", "['Bug','UI']", "['Bug','None']")]
    [InlineData("'type':'ref','object':'label','rules':'contains:name,Bug'", "['ui','bug']", "['ui']")]
    [InlineData("'type':'ref','object':'label','rules':'not_contains:name,Bug'", "['ui']", "['ui','bug']")]
    [InlineData("'type':'ref','object':'label','validate':false,'rules':'model|validate'", "['ui','bug']", "['ui','none']")]
    [InlineData("'type':'number','required':true", "[0]", "[]")]
    public async Task A_rule_that_looks_up_records_judges_each_value(string definition, string good, string bad)
    {
        await using var app = await TestApp.StartAsync(Objects(
            $"'label': {{'attributes': {{'name': 'text'}}}}, 't': {{'attributes': {{'v': {{'many':true,{definition}}}}}}}"));
        await app.AddAsync("label", "{'id':'bug','name':'Bug'}", "{'id':'ui','name':'UI'}");

        await app.AddAsync("t", $"{{'v':{good}}}");

        Assert.Equal("v", (await Assert.ThrowsAsync<RecordValidationException>(() => app.AddAsync("t", $"{{'v':{bad}}}"))).Field);
    }
}
