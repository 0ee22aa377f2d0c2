using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;

namespace Relate.Tests.Sdk;

public sealed class SampleTests : SdkTest
{
    [Fact]
    public async Task A_console_program_needs_no_host()
    {
        using var folder = new TempFolder();
        var path = folder.PathOf("relate.db");

        #region start
        var services = new ServiceCollection();
        services.AddRelate()
            .UseEmbeddedStore(path)
            .UseSchema(schema => schema.Object<Person>().Object<Deal>().Object<Item>().Object<Sale>());
        await using var provider = services.BuildServiceProvider();
        var db = provider.GetRequiredService<RelateDatabase>();

        var ada = await db.Set<Person>().CreateAsync(new() { Email = "ada@example.com", Tier = Tier.Vip });
        await db.Set<Deal>().CreateAsync(new() { Title = "Engine", Value = 25_000, Owner = ada.Id });

        var page = await db.Set<Deal>()
            .Where(deal => deal.Owner == ada.Id && deal.Value >= 10_000)
            .OrderByDescending(deal => deal.Value)
            .PageAsync(limit: 20);
        #endregion

        Assert.Equal("Engine", Assert.Single(page.Items).Title);
    }

    [Fact]
    public void The_builder_says_what_attributes_cannot()
    {
        #region builder
        var builder = new SchemaBuilder()
            .Object<Person>()
            .Object<Deal>()
            .Relationship<Person, Person>("referred")
            .Section("api", """{ "maxLimit": 200, "routes": { "schema": true } }""");

        RelateSchema schema = builder.Build();
        string relateJson = builder.ToJson();
        #endregion

        Assert.Equal(200, schema.Api.MaxLimit);
        Assert.Equal(schema.Fingerprint, RelateSchema.Parse(relateJson).Fingerprint);
    }

    [Fact]
    public async Task Records_are_written_and_read()
    {
        var db = Db;

        #region writes
        var people = db.Set<Person>();
        var ada = await people.UpsertAsync(new() { Email = "ada@example.com", Name = "Ada" });

        ada = await people.UpdateAsync(ada with { Tier = Tier.Vip }); // only if nobody changed her since
        ada = await people.UpdateAsync(ada.Id, now => now with { Name = $"{now.Name} L." }); // on whatever she is now

        await people.DeleteAsync(ada);
        var gone = await people.FindAsync(ada.Id); // null; GetAsync would throw
        #endregion

        Assert.Equal(("Ada L.", Tier.Vip, 3), (ada.Name, ada.Tier!.Value, (int)ada.Revision));
        Assert.Null(gone);
    }

    [Fact]
    public async Task Queries_stream_count_and_total()
    {
        var db = Db;
        var titles = new List<string>();
        await db.Set<Deal>().CreateAsync(new() { Title = "A", Value = 0.1m, Stage = Stage.Lead });
        await db.Set<Deal>().CreateAsync(new() { Title = "B", Value = 0.2m, Stage = Stage.Proposal });
        await db.Set<Deal>().CreateAsync(new() { Title = "C", Value = 9, Stage = Stage.ClosedWon });
        var lamp = await db.Set<Item>().CreateAsync(new("Lamp", Stock: 1, Price: 12.5m));
        await db.Set<Sale>().CreateAsync(new(lamp.Id));

        #region queries
        Stage?[] stages = [Stage.Lead, Stage.Proposal];
        var open = db.Set<Deal>().Where(deal => stages.Contains(deal.Stage));

        await foreach (var deal in open.OrderByDescending(deal => deal.Value).ThenBy(deal => deal.Title).StreamAsync())
        {
            titles.Add(deal.Title);
        }

        long count = await open.CountAsync();
        decimal? pipeline = await open.SumAsync(deal => deal.Value);
        var byStage = await open.GroupBy(deal => deal.Stage).SumAsync(deal => deal.Value); // Key, Count and Value for each
        decimal revenue = await db.Set<Sale>().SumAsync(sale => QueryFunctions.Follow<Item>(sale.Item).Price);
        #endregion

        Assert.Equal(["B", "A"], titles);
        Assert.Equal((2, 0.3m, 12.5m), ((int)count, pipeline!.Value, revenue));
        Assert.Equal([new(Stage.Lead, 1, 0.1m), new(Stage.Proposal, 1, 0.2m)], byStage);
    }

    [Fact]
    public async Task Orders_groups_and_counts_cross_refs()
    {
        var db = Db;
        var open = db.Set<Deal>();
        var first = await open.CreateAsync(new() { Title = "A", Value = 1, Owner = (await PersonAsync("ada")).Id });
        await open.CreateAsync(new() { Title = "B", Value = 2, Stage = Stage.Lead });

        #region orders and groups
        var byOwner = await open.OrderBy(deal => QueryFunctions.Follow<Person>(deal.Owner).Name).NullsLast().ToListAsync();

        var monthly = await open
            .GroupBy(deal => new { deal.Stage, Month = QueryFunctions.PeriodOf(deal.CreatedAt, CalendarPeriod.Month) })
            .SumAsync(deal => deal.Value); // each Key has a Stage, and a Month such as "2024-03"

        var people = await db.Set<Person>().WithCounts("deals").ToListAsync();
        long owned = people[0].CountOf("deals");
        #endregion

        Assert.Equal(["A", "B"], byOwner.Select(deal => deal.Title));
        Assert.Equal([1, 2], monthly.Select(group => group.Value));
        Assert.Equal((QueryFunctions.PeriodOf(first.CreatedAt, CalendarPeriod.Month), 1L), (monthly[0].Key.Month, owned));
    }

    [Fact]
    public async Task A_transaction_reads_then_writes()
    {
        var db = Db;
        var id = (await db.Set<Item>().CreateAsync(new("Lamp", Stock: 2, Price: 5))).Id;

        #region transaction
        await db.TransactAsync(async tx =>
        {
            var item = await tx.Set<Item>().GetAsync(id);
            await tx.Set<Item>().UpdateAsync(item with { Stock = item.Stock - 1 });
        });
        #endregion

        Assert.Equal(1, (await db.Set<Item>().GetAsync(id)).Stock);
    }

    [Fact]
    public async Task A_batch_refers_to_its_own_records()
    {
        var db = Db;

        #region batch
        var results = await db.BatchAsync(batch =>
        {
            var lamp = batch.Set<Item>().Create(new("Lamp", Stock: 10, Price: 12.5m));
            batch.Set<Sale>().Create(new(lamp));
            batch.Set<Item>().Update(lamp, item => item with { Stock = item.Stock - 1 });
        });
        #endregion

        Assert.Equal(results[0]!.Id, Assert.IsType<Sale>(results[1]).Item);
        Assert.Equal(9, (await db.Set<Item>().GetAsync(results[0]!.Id)).Stock);
    }

    [Fact]
    public async Task Records_need_no_class()
    {
        var db = Db;

        #region untyped
        var deals = db.Set("deal");
        var deal = await deals.CreateAsync(new() { ["title"] = "Engine", ["value"] = 25_000 });
        deal = await deals.UpdateAsync(deal.With("stage", "closed_won"));

        var big = await deals.Where(record => record.Get<decimal?>("value") >= 10_000).ToListAsync();
        var won = await deals.Where(new JsonObject { ["stage"] = "closed_won" }).CountAsync();
        #endregion

        Assert.Equal([deal], big);
        Assert.Equal(1, won);
    }

    [Fact]
    public async Task Relationships_activities_and_lists_take_records()
    {
        var db = Db;
        var (ada, grace) = (await PersonAsync("ada"), await PersonAsync("grace"));
        await db.Set<Deal>().CreateAsync(new() { Title = "Engine", Value = 60_000 });

        #region attached
        await db.Relationships.CreateAsync(ada, "referred", grace, new { channel = "email" });
        var referrals = await db.Relationships.PageAsync(grace, "referred");

        await db.Activities.TrackAsync(ada, "called", new { minutes = 12 });
        var timeline = await db.Activities.PageAsync(ada, limit: 50);

        var speakers = await db.Lists.CreateStaticAsync("Speakers", db.Set<Person>());
        await db.Lists.AddAsync(speakers.Id, [ada.Id]);
        var onStage = await db.Set<Person>().InList(speakers.Id).ToListAsync();

        var big = await db.Lists.CreateDynamicAsync("Big", db.Set<Deal>().Where(deal => deal.Value >= 50_000));
        var worth = await db.Set<Deal>().InList(big.Id).SumAsync(deal => deal.Value);
        #endregion

        Assert.Equal(ada.Id, Assert.Single(referrals.Items).From.Id);
        Assert.Equal(12, Assert.Single(timeline.Items).Metadata.GetProperty("minutes").GetInt32());
        Assert.Equal([ada], onStage);
        Assert.Equal(60_000, worth);
    }

    [Fact]
    public async Task An_application_makes_its_own_ids()
    {
        await using var app = App.Another(configure: relate =>
        {
            #region ids
            relate.UseIdGenerator<Deal>(() => Guid.NewGuid().ToString("N"));
            #endregion
        });

        Assert.Matches("^deal_[0-9a-f]{32}$", (await DbOf(app).Set<Deal>().CreateAsync(new() { Title = "Engine" })).Id);
    }

    [Fact]
    public async Task A_workspace_is_migrated_and_verified_by_itself()
    {
        var db = Db;
        await PersonAsync("ada");

        #region workspaces
        await db.CreateWorkspaceAsync("acme");

        var acme = await db.OpenWorkspaceAsync("acme");
        await acme.MigrateAsync();
        var result = await acme.VerifyAsync();
        #endregion

        Assert.Empty(result.Faults);
        Assert.Equal(0, await acme.Set<Person>().CountAsync());
    }
}
