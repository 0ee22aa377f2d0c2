using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Relate.Engine;
using Relate.Model;

namespace Relate.Tests.Queries;

public sealed class ModelTests
{
    private const string Indexed = """
        [["title"], ["-title", "amount"], ["amount"], ["-amount"], ["stage"], ["stage", "-amount"], ["stage", "title"],
         ["flag", "stage", "due"], ["owner", "-title"], ["mail"], ["-due", "createdAt"], ["stage", "createdAt"]]
        """;

    [Theory]
    [InlineData(StoreKind.Embedded, "[]", 6)]
    [InlineData(StoreKind.Embedded, Indexed, 16)]
    [InlineData(StoreKind.Tables, Indexed, 1)]
    public Task Random_writes_and_queries_agree_with_a_plain_model(StoreKind kind, string indexes, int runs) =>
        ModelSteps.Run.CheckAsync(runs, async steps =>
        {
            var time = new FakeTimeProvider();
            void UseClock(RelateBuilder builder) => builder.Services.AddSingleton<TimeProvider>(time);
            await using var first = await TestApp.StartAsync(SchemaWith(indexes), kind, UseClock);
            await using var second = first.Another(configure: UseClock);
            var model = new Model();

            foreach (var (number, step) in steps.Index())
            {
                await RunAsync(number % 3 == 0 ? second : first, model, time, step);
            }

            Assert.Empty(await first.FaultsAsync());
        });

    private static string SchemaWith(string indexes) => $$"""
        {"objects": {
          "owner": {"attributes": { } },
          "item": {"uniqueBy": "mail", "indexes": {{indexes}}, "attributes": {
            "title": "text", "amount": "number", "flag": "boolean", "due": "date", "mail": "email", "padding": "text",
            "stage": {"type": "select", "options": ["lead", "won", "lost"]},
            "owner": {"type": "ref", "object": "owner", "onDelete": "cascade"},
            "helper": {"type": "ref", "object": "owner", "onDelete": "set_null"} } } } }
        """;

    private static async Task RunAsync(TestApp app, Model model, FakeTimeProvider time, Step step)
    {
        switch (step)
        {
            case PutStep put:
                time.Advance(TimeSpan.FromMilliseconds(put.Milliseconds));
                await AgreeAsync(
                    model.Put(put.Id, JsonNode.Parse(put.Attributes)!.AsObject(), put.IsNew, Instants.Format(time.GetUtcNow())),
                    put.IsNew
                        ? app.WriteAsync(work => work.Writer.CreateAsync(app.Input("item", put.Attributes).WithId(put.Id)))
                        : app.UpdateAsync("item", put.Id, put.Attributes));
                break;
            case DeleteStep delete:
                await AgreeAsync(model.Delete(delete.Id), app.DeleteAsync("item", delete.Id));
                break;
            case OwnerStep { IsDelete: true } owner:
                await AgreeAsync(model.DeleteOwner(owner.Id), app.DeleteAsync("owner", owner.Id));
                break;
            case OwnerStep owner:
                await AgreeAsync(
                    model.Owners.Add(owner.Id)
                        ? null
                        : "DUPLICATE_RECORD", app.CreateAsync("owner", $$"""{"id": "{{owner.Id}}"}"""));
                break;
            case QueryStep query:
                await QueryAsync(app, model, query);
                break;
        }
    }

    private static async Task AgreeAsync(string? refusal, Task write) =>
        Assert.Equal(refusal, await Record.ExceptionAsync(() => write) is { } error ? ((RelateException)error).Code : null);

    private static async Task QueryAsync(TestApp app, Model model, QueryStep step)
    {
        var items = model.Find(JsonNode.Parse(step.Filter)!.AsObject(), step.OrderBy, step.Descending).ToList();
        var ids = items.ConvertAll(item => (string)item["id"]!);
        var query = app.Query("item", step.Filter) with
        {
            Order = new Ordering(new IndexColumn(app["item"].RequireField(step.OrderBy), step.Descending)),
            Limit = step.Limit,
        };
        var sum = Aggregation.Read(app.Engine.Schema, app["item"], name => name == "$sum" ? "amount" : null, app.Engine.Limits);

        var walked = (await app.WalkAsync(query)).ConvertAll(record => record.Id);
        var skipped = await app.ReadAsync(work => work.Reader.PageAsync(query with { Offset = step.Offset }));
        var totals = (await app.ReadAsync(work => work.Reader.AggregateAsync(query, sum))).Total;

        Assert.True(ids.SequenceEqual(walked), $"{step} gave {string.Join(' ', walked)}, not {string.Join(' ', ids)}");
        Assert.Equal(ids.Skip(step.Offset).Take(step.Limit), skipped.Records.Select(record => record.Id));
        Assert.Equal(ids.Count, await app.CountAsync("item", step.Filter));
        Assert.Equal(
            items.Sum(item => (decimal?)item["amount"]), decimal.Parse(totals.Sum.ToString(), CultureInfo.InvariantCulture));
    }
}
