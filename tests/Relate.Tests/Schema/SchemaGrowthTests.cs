using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Relate.Engine;
using Relate.Migrations;
using Relate.Model;
using Relate.Storage;

namespace Relate.Tests.Schema;

public sealed class SchemaGrowthTests : IAsyncLifetime
{
    private const string Attributes = """ "code": "text", "value": "number", "owner": "text" """;

    private readonly List<TestApp> later = [];
    private TestApp old = null!;

    public async ValueTask InitializeAsync()
    {
        old = await TestApp.StartAsync(SchemaOf(Attributes));
        await old.CreateAsync("person", """{"id": "ada"}""");
        await old.CreateAsync(
            "deal", Enumerable.Range(0, 200)
                .Select(n => $$"""{"id": "d{{n}}", "code": "c{{n}}", "value": {{n}}, "owner": "ada"}"""));
    }

    [Fact]
    public async Task An_old_instance_keeps_a_new_attribute_but_does_not_show_it()
    {
        var next = Deploy(Attributes + """, "secret": "text" """);
        await next.UpdateAsync("deal", "d1", """{"secret": "kept"}""");

        var seenByOld = await old.UpdateAsync("deal", "d1", """{"value": -1}""");

        Assert.DoesNotContain("kept", Encoding.UTF8.GetString(seenByOld.Json));
        Assert.Equal(1, await next.CountAsync("deal", """{"secret": "kept", "value": -1}"""));
    }

    [Fact]
    public async Task A_new_index_is_used_only_once_built_and_an_old_instance_keeps_it_right()
    {
        var next = Deploy(Attributes, """ "indexes": [["value"]], """);
        const string Negative = """{"value": {"lt": 0}}""";
        await next.UpdateAsync("deal", "d5", """{"value": -5}""");
        await old.DeleteAsync("deal", "d6");
        Assert.Equal((0, 1), (await NarrownessAsync(next, Negative), await next.CountAsync("deal", Negative)));

        var writes = Task.Run(async () =>
        {
            for (var number = 10; number < 200; number += 10)
            {
                await old.UpdateAsync("deal", $"d{number}", $$"""{"value": -{{number}} }""");
            }
        });
        await Migrator.RunAsync(next.Session, null, default);
        await writes;

        Assert.Equal((1, 20), (await NarrownessAsync(next, Negative), await next.CountAsync("deal", Negative)));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_stopped_build_carries_on_where_it_was()
    {
        var next = Deploy(Attributes, """ "indexes": [["value"]], """);
        using var stop = new CancellationTokenSource();
        var steps = new List<long>();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Migrator.RunAsync(next.Session, new Watcher(_ => stop.Cancel()), stop.Token));
        await Migrator.RunAsync(next.Session, new Watcher(build => steps.Add(build.Done)), default);

        Assert.Equal([180, 200], steps);
    }

    [Fact]
    public async Task A_new_unique_key_holds_at_once_and_existing_duplicates_are_named()
    {
        await old.UpdateAsync("deal", "d9", """{"code": "c1"}""");
        var next = Deploy(Attributes, """ "uniqueBy": "code", """);

        await Assert.ThrowsAsync<DuplicateRecordException>(() => next.CreateAsync("deal", """{"code": "c150"}"""));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => old.CreateAsync("deal", """{"code": "c150"}"""));
        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => Migrator.RunAsync(next.Session, null, default));
        Assert.Equal("d1 and d9 have the same code.", Assert.Single(error.Faults).Message);

        await next.DeleteAsync("deal", "d1");
        await Migrator.RunAsync(next.Session, null, default);

        await Assert.ThrowsAsync<DuplicateRecordException>(() => next.CreateAsync("deal", """{"code": "c1"}"""));
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_write_that_an_unbuilt_constraint_makes_too_slow_is_told_to_migrate()
    {
        var next = old.Another(
            SchemaOf(Attributes, """ "uniqueBy": "code", """),
            builder => builder.Services.Configure<RelateLimits>(limits => limits.MaxScannedRows = 100));
        later.Add(next);

        var error = await Assert.ThrowsAsync<SchemaOutdatedException>(() => next.CreateAsync("deal", """{"code": "new"}"""));

        Assert.Contains("relate migrate", error.Message);
    }

    [Fact]
    public async Task A_new_ref_restricts_deletes_on_every_instance_and_dangling_values_are_named()
    {
        await old.UpdateAsync("deal", "d3", """{"owner": "nobody"}""");
        var next = Deploy(Attributes.Replace("\"owner\": \"text\"", """ "owner": {"type": "ref", "object": "person"} """));

        await Assert.ThrowsAsync<RefConstraintException>(() => next.DeleteAsync("person", "ada"));
        await Assert.ThrowsAsync<RefConstraintException>(() => old.DeleteAsync("person", "ada"));
        await Assert.ThrowsAsync<SchemaOutdatedException>(() => old.CreateAsync("deal", """{"owner": "anyone"}"""));
        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => Migrator.RunAsync(next.Session, null, default));

        Assert.Contains("The owner of d3 is \"nobody\"", Assert.Single(error.Faults).Message);
    }

    [Theory]
    [InlineData(""" "value": "number", "owner": "text" """, "code: It is gone from the schema, which does not fit 200 records")]
    [InlineData(""" "code": "text", "value": "text", "owner": "text" """, "value: It must now be text")]
    [InlineData(""" "code": "text", "value": "date", "owner": "text" """, "value: It must now be an ISO 8601 date")]
    [InlineData(""" "code": "email", "value": "number", "owner": "text" """, "code: It must now be an email address")]
    [InlineData(Attributes + """, "name": {"type": "text", "required": true} """, "name: It must now be text and is required")]
    public async Task A_change_that_would_lose_or_misread_data_is_refused(string attributes, string reason)
    {
        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => Deploy(attributes).CountAsync("deal"));

        Assert.Contains($"objects.deal.attributes.{reason}", error.Message);
        Assert.NotNull(await old.CreateAsync("deal"));
    }

    [Fact]
    public async Task An_object_with_records_cannot_be_dropped()
    {
        await using var next = old.Another("""{"objects": {"person": {"attributes": {}}}}""");

        var error = await Assert.ThrowsAsync<InvalidSchemaException>(() => next.CountAsync("person"));

        Assert.Contains("objects.deal: It is gone from the schema, but has 200 records", error.Message);
    }

    [Fact]
    public async Task A_narrower_type_that_the_data_fits_is_taken_and_old_instances_stop_writing_until_it_is_undone()
    {
        var next = Deploy(Attributes.Replace("\"owner\": \"text\"", """ "owner": {"type": "select", "options": ["ada"]} """));
        Assert.Equal(200, await next.CountAsync("deal"));

        await using var restarted = old.Another();
        await Assert.ThrowsAsync<SchemaOutdatedException>(() => restarted.CreateAsync("deal", """{"owner": "bo"}"""));
        await Migrator.RunAsync(restarted.Session, null, default);

        Assert.NotNull(await restarted.CreateAsync("deal", """{"owner": "bo"}"""));
    }

    [Fact]
    public async Task The_rows_of_a_dropped_index_are_deleted()
    {
        var before = await IndexRowsAsync();
        await Migrator.RunAsync(Deploy(Attributes, """ "indexes": [["value"]], """).Session, null, default);
        Assert.Equal(before + 200, await IndexRowsAsync());

        await Migrator.RunAsync(old.Session, null, default);

        Assert.Equal(before, await IndexRowsAsync());
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var app in later.Append(old))
        {
            await app.DisposeAsync();
        }
    }

    private static string SchemaOf(string attributes, string options = "") =>
        $$"""{"objects": {"person": {"attributes": { } }, "deal": { {{options}} "attributes": { {{attributes}} } } } }""";

    private static Task<int> NarrownessAsync(TestApp app, string filter) =>
        app.ReadAsync(
            async work => (await work.Reader.ExplainAsync(app.Query("deal", filter), Operation.Count)).Plan.Narrowness);

    private TestApp Deploy(string attributes, string options = "")
    {
        later.Add(old.Another(SchemaOf(attributes, options)));
        return later[^1];
    }

    private Task<int> IndexRowsAsync() =>
        old.ReadAsync(work => work.Transaction.ScanAllAsync(KeyRange.StartingWith($"{RowKeys.IndexPrefix}deal!")).CountAsync());

    private sealed class Watcher(Action<IndexBuild> onStep) : IProgress<IndexBuild>
    {
        public void Report(IndexBuild value) => onStep(value);
    }
}
