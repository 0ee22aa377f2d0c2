using System.Text.Json.Nodes;
using Relate.Migrations;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

public sealed class StepTests
{
    private const string Old = "'t': { 'attributes': { 'a': 'text', 'n': 'number', 'j': 'json' } }";

    [Theory]
    [InlineData("'op':'add', 'field':'x', 'value':{'k':1}", "{'k':1}")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'template':'{a}/{n} {j.none}'}", "'12/0.1'")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'field':'j.list.1'}", "'q'")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'sum':[{'field':'n'},0.2]}", "0.3")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'product':[{'field':'a'},100]}", "1200")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'first':[{'field':'j.none'},{'value':{}}]}", "{}")]
    [InlineData("'op':'add', 'field':'x', 'compute':{'matches':{'n':{'lt':1},'j':{'null':false}}}", "true")]
    [InlineData("'op':'transform', 'where':{'a':'12','createdAt':{'gt':0}}, 'set':{'x':{'field':'n'}}", "0.1")]
    public async Task A_value_is_a_constant_or_is_computed(string step, string value)
    {
        await using var app = await TestApp.StartAsync(Objects(Old));
        await app.AddAsync("t", "{'id':'r','a':'12','n':0.1,'j':{'list':['p','q']}}");
        await using var next = app.Next(Old.Replace("'j':", "'x': 'json', 'j':"), $"{{ 'object':'t', {step} }}");

        await next.MigrateAsync();

        Assert.Equal([$"{{'id':'r','a':'12','n':0.1,'x':{value},'j':{{'list':['p','q']}}}}"], await next.DumpAsync("t"));
    }

    [Theory]
    [InlineData("number", "", "' 1.50 '", ",'v':1.5")]
    [InlineData("number", "", "''", "")]
    [InlineData("number", ",'map':{'n/a':0}", "'n/a'", ",'v':0")]
    [InlineData("number", ",'otherwise':null", "'12 kg'", "")]
    [InlineData("boolean", "", "'Yes'", ",'v':true")]
    [InlineData("date", "", "'2024-01-02 03:04'", ",'v':'2024-01-02T03:04:00.000Z'")]
    [InlineData("date", "", "86400000", ",'v':'1970-01-02T00:00:00.000Z'")]
    [InlineData("text", "", "9007199254740993", ",'v':'9007199254740993'")]
    public async Task A_field_is_converted(string type, string options, string before, string after)
    {
        await using var app = await TestApp.StartAsync(Objects("'t': { 'attributes': { 'v': 'json' } }"));
        await app.AddAsync("t", $"{{'id':'r','v':{before}}}");
        await using var next = app.Next(
            $"'t': {{ 'attributes': {{ 'v': '{type}' }} }}",
            $"{{'op':'convert','object':'t','field':'v','to':'{type}'{options}}}");

        await next.MigrateAsync();

        Assert.Equal([$"{{'id':'r'{after}}}"], await next.DumpAsync("t"));
    }

    [Theory]
    [InlineData("'op':'convert','object':'t','field':'a','to':'number'", "t/s", "\"12 kg\" is not a number")]
    [InlineData("'op':'rename','object':'t','field':'a','to':'j'", "t/s", "in j already")]
    [InlineData("'op':'rename','object':'t','field':'j','to':'other'", "t/s", "which t does not have")]
    [InlineData("'op':'rename','object':'t','field':'j','to':'n'", "t/s", "n must be a number")]
    [InlineData("'op':'filter','object':'t','keep':{'j':{'gt':1}}", "t/s", "the filter needs a number")]
    [InlineData("'op':'filter','object':'t','keep':{'aa':'1'}", "t", "Did you mean \"a\"?")]
    [InlineData("'op':'drop','object':'tt','field':'a'", "tt", "Did you mean \"t\"?")]
    [InlineData("'op':'transform','object':'t','set':{'a':'same'}", "t/s", "the same a as r")]
    [InlineData("'op':'createObject','object':'t','records':[{'id':'r'}]", "t/r", "would have this id")]
    [InlineData("'op':'renameObject','object':'t','to':'u'", "u", "is not in the schema")]
    [InlineData("'op':'moveOut','object':'t','field':'j','to':'t'", "t/s", "must be an object")]
    public async Task What_does_not_fit_is_reported_by_id_before_anything_changes(string step, string path, string reason)
    {
        var keyed = Old.Replace("'attributes'", "'uniqueBy': 'a', 'attributes'");
        await using var app = await TestApp.StartAsync(Objects(keyed));
        await app.AddAsync("t", "{'id':'r','a':'1'}", "{'id':'s','a':'12 kg','j':'x'}");
        var before = await app.DumpAsync("t");
        await using var next = app.Next(keyed, $"{{ {step} }}");

        foreach (var attempt in new Func<Task>[] { next.PlanAsync, () => next.MigrateAsync() })
        {
            var error = await Assert.ThrowsAsync<InvalidSchemaException>(attempt);
            Assert.Contains(
                error.Faults, fault => fault.Path == path && fault.Message.Contains(reason, StringComparison.Ordinal));
        }

        Assert.Equal(before, await app.DumpAsync("t"));
        await app.AddAsync("t", "{}");
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task Steps_in_code_and_in_files_run_in_the_order_of_their_names_and_once()
    {
        await using var app = await TestApp.StartAsync(Objects(Old));
        await app.AddAsync("t", "{'id':'r','a':'x','n':2,'j':1}", "{'id':'s','n':9}", "{'id':'u','n':3}");
        var before = (await app.FindAsync("t", "r"))!;
        await using var next = app.Another(
            Objects("'t': { 'attributes': { 'b': 'text', 'n': 'number', 'on': 'boolean', 'big': 'boolean' } }"),
            relate => relate
                .AddSteps("{'op':'transform','object':'t','set':{'n':{'sum':[{'field':'n'},1]}}}", "10-last")
                .AddMigration("2-first", migration => migration.Object("t")
                    .Filter(t => (int)t["n"]! < 9)
                    .Rename("a", "b")
                    .Drop("j")
                    .Convert("n", n => (decimal)n * 100)
                    .Add("on", true)
                    .Add("big", t => (int)t["n"]! > 250)
                    .Transform(t => (t.Id == "u" ? t : null)?.Remove())));

        var plan = await next.PlanAsync();
        await next.MigrateAsync();
        await next.MigrateAsync();

        Assert.Equal(["2-first", "10-last"], plan.Migrations.Select(migration => migration.Name));
        Assert.Equal(new ChangeCount(Updated: 1, Deleted: 2), plan.Changes["t"]);
        Assert.Equal(["{'id':'r','b':'x','n':201,'on':true,'big':false}"], await next.DumpAsync("t"));
        var after = (await next.FindAsync("t", "r"))!;
        Assert.Equal((before.CreatedAt, before.UpdatedAt, 2), (after.CreatedAt, after.UpdatedAt, after.Revision));
        Assert.True((await next.PlanAsync()).IsEmpty);
    }

    [Fact]
    public async Task A_function_that_throws_names_its_record()
    {
        await using var app = await TestApp.StartAsync(Objects(Old));
        await app.AddAsync("t", "{'id':'r','a':'x'}");
        await using var next = app.Another(
            configure: relate => relate.AddMigration("001", migration => migration.Object("t").Convert("a", a => (int)a)));

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync());

        Assert.StartsWith(
            "t/r 001, step 1 (convert t.a): ", error.Faults.Select(fault => $"{fault.Path} {fault.Message}").Single());
    }

    [Fact]
    public async Task Related_records_move_in_and_out_again_with_their_ids_and_dates()
    {
        const string Apart = """
            'board': { 'attributes': {} },
            'todo': { 'attributes': { 'a': 'text', 'on': { 'type': 'ref', 'object': 'board' } } }
            """;
        const string In = "{'op':'moveIn','object':'todo','by':'on','into':'board','field':'todos'}";
        await using var app = await TestApp.StartAsync(Objects(Apart));
        await app.AddAsync("board", "{'id':'b'}", "{'id':'empty'}");
        await app.AddAsync("todo", "{'id':'y','a':'1','on':'b'}", "{'id':'z','on':'b'}", "{'id':'stray'}");
        var created = (await app.FindAsync("todo", "y"))!.CreatedAt;
        await using var within = app.Next("'board': { 'attributes': { 'todos': 'json' } }", In);
        await using var apart = app.Another(
            configure: relate =>
                relate.AddSteps(In).AddMigration("002", migration => migration.MoveOut("board", "todos", "todo", by: "on")));

        Assert.Equal(
            "todo/stray", (await Assert.ThrowsAsync<InvalidSchemaException>(() => within.MigrateAsync())).Faults.Single().Path);
        await app.DeleteAsync("todo", "stray");
        await within.MigrateAsync();
        var held = JsonNode.Parse((await within.FindAsync("board", "b"))!.Json)!["todos"]!.AsArray();
        await apart.MigrateAsync();

        Assert.Equal(["y", "z"], held.Select(todo => (string?)todo!["id"]));
        Assert.Equal(["{'id':'y','a':'1','on':'b'}", "{'id':'z','on':'b'}"], await apart.DumpAsync("todo"));
        Assert.Equal(["{'id':'b'}", "{'id':'empty'}"], await apart.DumpAsync("board"));
        Assert.Equal(created, (await apart.FindAsync("todo", "y"))!.CreatedAt);
        Assert.Empty(await apart.FaultsAsync());
    }

    [Theory]
    [InlineData("{'op':'renam','object':'t'}", "steps[0].op")]
    [InlineData("{'op':'rename','object':'t','field':'a'}", "steps[0].to")]
    [InlineData("{'op':'drop','object':'t','field':'id'}", "steps[0].field")]
    [InlineData("{'op':'drop','object':'_list','field':'a'}", "steps[0].object")]
    [InlineData("{'op':'add','object':'t','field':'a'}", "steps[0]")]
    [InlineData("{'op':'add','object':'t','field':'a','compute':{'feild':'b'}}", "steps[0].compute")]
    [InlineData("{'op':'filter','object':'t','keep':{'a':{'above':1}}}", "steps[0].keep")]
    [InlineData("{'op':'createObject','object':'t','records':[1]}", "steps[0].records[0]")]
    [InlineData("3", "steps[0]")]
    public void A_file_with_a_fault_is_refused_with_its_place(string step, string path) => Assert.Equal(
        path,
        Assert.Throws<InvalidSchemaException>(() => MigrationFile.Parse("x", Quoted($"{{'steps':[{step}]}}"), "x"))
            .Faults.Single().Path);
}
