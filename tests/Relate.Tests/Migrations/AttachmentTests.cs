using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Relate.Activities;
using Relate.Lists;
using Relate.Model;
using Relate.Relationships;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Migrations;

/// <summary>What refers to a record follows it: refs, relationships, lists and activities.</summary>
public sealed class AttachmentTests : IAsyncLifetime
{
    private const string Old = """
        'lead': { 'attributes': { 'stage': 'text' } },
        'hot': { 'extends': 'lead', 'attributes': {} },
        'deal': { 'attributes': { 'of': { 'type': 'ref', 'object': 'lead', 'onDelete': 'cascade' } } },
        'note': { 'attributes': { 'on': { 'type': 'ref', 'objects': ['lead', 'deal'], 'onDelete': 'set_null' } } }
        """;

    private const string KeepNew = "{'op':'filter','object':'lead','keep':{'stage':'new'}}";

    private TestApp app = null!;
    private string picked = "";
    private string saved = "";

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Objects(Old));
        await app.AddAsync("lead", "{'id':'a','stage':'new'}", "{'id':'b','stage':'lost'}");
        await app.AddAsync("hot", "{'id':'h','stage':'new'}");
        await app.AddAsync("deal", "{'id':'da','of':'a'}", "{'id':'db','of':'b'}", "{'id':'dh','of':'h'}");
        await app.AddAsync("note", "{'id':'na','on':'lead/a'}", "{'id':'nb','on':'deal/db'}");
        await app.WriteAsync(async work =>
        {
            picked = (await new ListStore(work).CreateAsync(Parse("{'name':'p','object':'lead','type':'static'}"))).Id;
            saved = (await new ListStore(work).CreateAsync(
                Parse("{'name':'s','object':'lead','type':'dynamic','filter':{'$or':[{'stage':{'in':['new']}}]}}"))).Id;
            await new ListEntries(work).AddAsync(picked, ["a", "b"]);
            foreach (var id in new[] { "a", "b" })
            {
                var lead = $"{{'object':'lead','id':'{id}'}}";
                await new RelationshipStore(work)
                    .CreateAsync(Parse($"{{'from':{lead},'to':{{'object':'note','id':'na'}},'type':'saw'}}"));
                await new ActivityStore(work).TrackAsync(Parse($"{{'record':{lead},'type':'old','occurredAt':0}}"));
                await new ActivityStore(work).TrackAsync(Parse($"{{'record':{lead},'type':'recent'}}"));
            }
        });
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task They_follow_a_renamed_object_field_and_value_into_the_archives()
    {
        await app.Services.GetRequiredService<ActivityArchiver>().RunAsync(app.Session, default);
        await using var next = app.Next(
            Old.Replace("lead", "client").Replace("stage", "state"),
            """
            {'op':'rename','object':'lead','field':'stage','to':'state'},
            {'op':'convert','object':'lead','field':'state','map':{'new':'open'}},
            {'op':'renameObject','object':'lead','to':'client'}
            """);

        await next.MigrateAsync();

        Assert.Equal(
            ["{'id':'a','state':'open'}", "{'id':'b','state':'lost'}", "{'id':'h','state':'open'}"],
            await next.DumpAsync("client"));
        Assert.Equal(["{'id':'na','on':'client/a'}", "{'id':'nb','on':'deal/db'}"], await next.DumpAsync("note"));
        Assert.Equal(["a", "b"], await ItemsAsync(next, picked));
        Assert.Equal(["a", "h"], await ItemsAsync(next, saved));
        var a = new RecordKey("client", "a");
        Assert.Equal(1, await next.ReadAsync(work => work.UncheckedRows.CountAsync(new RelationshipStore(work).QueryFor(a, null))));
        var past = await next.ReadAsync(
            work => new Timeline(work, work.Session.Engine.Blobs, new(a, null, null)).PageAsync(new(Limit: 9)));
        Assert.Equal([a, a], past.Records.Select(record => new Activity(record).Subject));
        Assert.Equal(1, await CountAsync(next, Archive.Schema.Name));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_removal_cascades_as_a_delete_does()
    {
        await using var next = app.Next(Old, KeepNew);

        await next.MigrateAsync();

        Assert.Equal(["{'id':'da','of':'a'}", "{'id':'dh','of':'h'}"], await next.DumpAsync("deal"));
        Assert.Equal(["{'id':'na','on':'lead/a'}", "{'id':'nb'}"], await next.DumpAsync("note"));
        Assert.Equal([1, 1, 2, 4], await AttachedAsync(next));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_dropped_object_takes_its_lists_and_activities_along()
    {
        await using var next = app.Next(
            """
            'deal': { 'attributes': {} },
            'note': { 'attributes': { 'on': { 'type': 'ref', 'objects': ['deal'], 'onDelete': 'set_null' } } }
            """,
            """
            {'op':'drop','object':'deal','field':'of'}, {'op':'dropObject','object':'hot'}, {'op':'dropObject','object':'lead'}
            """);

        await next.MigrateAsync();

        Assert.Equal(["{'id':'na'}", "{'id':'nb','on':'deal/db'}"], await next.DumpAsync("note"));
        Assert.Equal([0, 0, 0, 0], await AttachedAsync(next));
        Assert.Equal(0, await CountAsync(next, "lead"));
        Assert.Empty(await next.FaultsAsync());
    }

    [Theory]
    [InlineData("'cascade'", "'restrict'", KeepNew, "restricts the removal of the lead \"b\"")]
    [InlineData("'text'", "'text'", "{'op':'transform','object':'deal','set':{'of':'typo'}}", "there is no such lead")]
    [InlineData("'stage': 'text'", "", "{'op':'drop','object':'lead','field':'stage'}", "The filter of this list")]
    public async Task A_restriction_a_ref_to_nothing_and_a_broken_filter_stop_it(
        string from, string to, string step, string reason)
    {
        await using var next = app.Next(Old.Replace(from, to), step);

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync());

        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
        Assert.Equal(3, await app.CountAsync("deal"));
    }

    private static JsonElement Parse(string json) => TestApp.Json(Quoted(json));

    private static Task<long> CountAsync(TestApp app, string name) =>
        app.ReadAsync(work => ValueTask.FromResult(work.Transaction.Count(name)));

    private static async Task<IEnumerable<long>> AttachedAsync(TestApp app) => await Task.WhenAll(
        new[] { Relationship.Schema, ListEntries.Schema, SavedList.Schema, Activity.Schema }.Select(
            schema => CountAsync(app, schema.Name)));

    private static Task<IEnumerable<string>> ItemsAsync(TestApp app, string listId) => app.ReadAsync(async work =>
    {
        var items = await ListItems.OpenAsync(work, listId);
        var page = await items.PageAsync(new(items.Schema, Filter.All), isOrderChosen: false);
        return page.Records.Select(record => record.Id).Order().AsEnumerable();
    });
}
