using System.Text.Json.Nodes;
using Relate.Tests.Migrations;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Many;

public sealed class ArrayMigrationTests
{
    private const string One = "'t': {'attributes': {'v': 'text', 'n': 'number'}}";
    private const string Many = "'t': {'attributes': {'v': {'type': 'text', 'many': true}, 'n': 'number'}, 'indexes': [['v']]}";
    private const string Split = "{'op':'convert','object':'t','field':'v','many':true,'split':','}";

    [Theory]
    [InlineData("text", "", "'a, b'", ",'v':['a, b']")]
    [InlineData("text", ",'split':','", "'a, b,,a'", ",'v':['a','b']")]
    [InlineData("text", ",'split':','", "' '", "")]
    [InlineData("text", ",'map':{'a':'b','c':null}", "['a','b','c','d']", ",'v':['b','d']")]
    [InlineData("number", ",'split':';','to':'number','otherwise':null", "'1; 2.50; x'", ",'v':[1,2.5]")]
    public async Task A_value_becomes_an_array_whose_items_are_converted(string type, string options, string before, string after)
    {
        await using var app = await TestApp.StartAsync(Objects("'t': {'attributes': {'v': 'json'}}"));
        await app.AddAsync("t", $"{{'id':'r','v':{before}}}");
        await using var next = app.Next(
            $"'t': {{'attributes': {{'v': {{'type': '{type}', 'many': true}}}}, 'indexes': [['v']]}}",
            $"{{'op':'convert','object':'t','field':'v','many':true{options}}}");

        await next.MigrateAsync();

        Assert.Equal([$"{{'id':'r'{after}}}"], await next.DumpAsync("t"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task An_attribute_that_has_many_already_is_converted_item_by_item()
    {
        await using var app = await TestApp.StartAsync(Objects(Many));
        await app.AddAsync("t", "{'id':'r','v':['a','b']}", "{'id':'s','v':['c']}");
        await using var next = app.Next(Many, """
            {'op':'filter','object':'t','keep':{'v':{'hasAny':['a','z']}}},
            {'op':'convert','object':'t','field':'v','map':{'a':'x'},'otherwise':null}
            """);

        await next.MigrateAsync();

        Assert.Equal(["{'id':'r','v':['x']}"], await next.DumpAsync("t"));
    }

    [Fact]
    public async Task Without_a_step_the_schema_is_refused()
    {
        await using var app = await TestApp.StartAsync(Objects(One));
        await app.AddAsync("t", "{'id':'r','v':'a'}");
        await using var next = app.Another(Objects(Many));

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync());

        Assert.Contains("must now be an array", error.Message);
    }

    [Theory]
    [InlineData("{'v':'a'}", "r")]
    [InlineData("{'v':{'ne':'a'}}", "s u")]
    [InlineData("{'v':{'in':['b',null]},'n':{'gt':1}}", "u")]
    [InlineData("{'$or':[{'v':{'in':['c']}},{'v':null}]}", "s u")]
    [InlineData("{'v':{'like':'a%'}}", null)]
    [InlineData("{'v':{'ne':'a, b'}}", null)]
    public async Task A_saved_filter_follows_or_stops_the_migration(string filter, string? ids)
    {
        await using var app = await TestApp.StartAsync(Objects(One));
        await app.AddAsync("t", "{'id':'r','v':'a, b','n':1}", "{'id':'s','v':'c','n':2}", "{'id':'u','n':3}");
        var list = await app.Database().Lists
            .CreateDynamicAsync("Saved", app.Database().Set("t").Where(JsonNode.Parse(Quoted(filter))!.AsObject()));
        await using var next = app.Next(Many, Split);

        if (ids is null)
        {
            Assert.Contains(
                "no longer work", (await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync())).Message);
            return;
        }

        await next.MigrateAsync();
        Assert.Equal(
            ids.Split(' '), (await next.Database().Set("t").InList(list.Id).ToListAsync()).Select(found => found.Id).Order());
    }

    [Theory]
    [InlineData("set_null", "{'id':'r','v':['a']}")]
    [InlineData("restrict", null)]
    public async Task A_ref_gains_many_and_its_ids_follow_a_later_removal(string onDelete, string? after)
    {
        var many = "'l': {'attributes': {}}, "
            + $"'t': {{'attributes': {{'v': {{'type':'ref','object':'l','many':true,'onDelete':'{onDelete}'}}}}}}";
        await using var app = await TestApp.StartAsync(Objects(many.Replace("'many':true,", "")));
        await app.AddAsync("l", "{'id':'a'}", "{'id':'b'}");
        await app.AddAsync("t", "{'id':'r','v':'a'}");
        await using var next = app.Another(
            Objects(many), relate => relate.AddMigration("001", migration => migration.Object("t").ConvertToMany("v")));
        await next.MigrateAsync();
        Assert.Equal(1, await next.CountAsync("t", Quoted("{'v':{'has':'a'}}")));
        await next.UpdateAsync("t", "r", Quoted("{'v':['b','a']}"));
        await using var last = next.Another(configure: relate => relate
            .AddMigration("001", migration => migration.Object("t").ConvertToMany("v"))
            .AddSteps("{'op':'filter','object':'l','keep':{'id':'a'}}", "002"));

        if (after is null)
        {
            Assert.Contains("restricts", (await Assert.ThrowsAsync<InvalidSchemaException>(() => last.MigrateAsync())).Message);
            return;
        }

        await last.MigrateAsync();
        Assert.Equal([after], await last.DumpAsync("t"));
        Assert.Empty(await last.FaultsAsync());
    }
}
