using Microsoft.Extensions.DependencyInjection;
using Relate.Lists;
using Relate.Migrations;

namespace Relate.Http.Tests.Relations;

/// <summary>JSON is written with single quotes here.</summary>
public sealed class SavedPathTests
{
    private const string Old = """
        { 'objects': {
          'firm': { 'attributes': { 'tier': 'text' } },
          'deal': { 'attributes': { 'stage': 'text', 'buyer': { 'type': 'ref', 'object': 'firm' },
                                    'agent': { 'type': 'ref', 'object': 'firm' } } } } }
        """;

    private const string Steps = """
        { 'steps': [
          { 'op': 'rename', 'object': 'firm', 'field': 'tier', 'to': 'rank' },
          { 'op': 'convert', 'object': 'firm', 'field': 'rank', 'map': { 'gold': 'top' } },
          { 'op': 'rename', 'object': 'deal', 'field': 'buyer', 'to': 'client' },
          { 'op': 'renameObject', 'object': 'deal', 'to': 'sale' },
          { 'op': 'rename', 'object': 'sale', 'field': 'stage', 'to': 'state' } ] }
        """;

    [Theory]
    [InlineData("deal", "{'buyer.tier':'gold'}", "{'client.rank':'top'}")]
    [InlineData("deal", "{'$not':{'buyer':{'none':{'tier':{'in':['gold']}}}}}",
        "{'$not':{'client':{'none':{'rank':{'in':['top']}}}}}")]
    [InlineData("firm", "{'deals_by_buyer.stage':'won'}", "{'sales_by_client.state':'won'}")]
    [InlineData("firm", "{'deals_by_agent':{'every':{'buyer.tier':'gold'}}}",
        "{'sales_by_agent':{'every':{'client.rank':'top'}}}")]
    public async Task A_saved_path_follows_renamed_objects_fields_and_values(string listed, string before, string after)
    {
        await using var app = await TestApp.StartAsync(Quoted(Old));
        var body = TestApp.Json(Quoted($"{{'name':'l','object':'{listed}','type':'dynamic','filter':{before}}}"));
        var id = (await app.WriteAsync(work => new ListStore(work).CreateAsync(body))).Id;
        await using var next = app.Another(
            Quoted(Old.Replace("tier", "rank").Replace("buyer", "client").Replace("deal", "sale").Replace("stage", "state")),
            relate => relate.Services.AddSingleton(MigrationFile.Parse("001", Quoted(Steps), "001")));

        await Migrator.RunAsync(next.Session, progress: null, default);

        var list = await next.ReadAsync(work => new ListStore(work).GetAsync(id));
        Assert.Equal(Quoted(after), list.Record[SavedList.FilterField].ToElement().GetRawText());
    }

    private static string Quoted(string text) => text.Replace('\'', '"');
}
