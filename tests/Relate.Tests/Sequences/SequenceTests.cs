using Relate.Storage;
using Relate.Tests.Migrations;
using Relate.Tests.Transfer;
using Relate.Transfer;
using Relate.Verification;
using static Relate.Tests.Migrations.Deployments;

namespace Relate.Tests.Sequences;

public sealed class SequenceTests : IAsyncLifetime
{
    private const string Team = "'team': {'attributes': {}}";
    private const string Issue = """
        'issue': {'attributes': {
          'team': {'type': 'ref', 'object': 'team', 'onDelete': 'set_null'},
          'number': {'type': 'number', 'sequence': {'per': 'team'}},
          'title': {'type': 'text', 'rules': 'max:5'}}}
        """;

    private TestApp app = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Objects($"{Team}, {Issue}"));
        await app.AddAsync("team", "{'id':'a'}", "{'id':'b'}");
        await app.AddAsync("issue", "{'id':'a1','team':'a'}", "{'id':'b1','team':'b'}", "{'id':'a2','team':'a'}");
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task Each_group_counts_from_1_and_so_do_the_records_with_none() =>
        Assert.Equal(
            (3, 2, 1, 2), (await NextAsync(app, "a"), await NextAsync(app, "b"), await NextAsync(app), await NextAsync(app)));

    [Fact]
    public async Task A_refused_create_leaves_no_gap_and_a_deleted_number_is_not_used_again()
    {
        await Assert.ThrowsAsync<RecordValidationException>(() => app.AddAsync("issue", "{'team':'a','title':'Too long'}"));
        await Assert.ThrowsAsync<DuplicateRecordException>(() => app.AddAsync("issue", "{'team':'a','id':'a1'}"));
        await app.DeleteAsync("issue", "a2");

        Assert.Equal(3, await NextAsync(app, "a"));
    }

    [Fact]
    public async Task A_record_that_moves_takes_the_next_number_there()
    {
        await app.UpdateAsync("issue", "a1", Quoted("{'team':'b','number':1}"));
        await app.UpdateAsync("issue", "b1", Quoted("{'title':'Stays'}"));
        await app.DeleteAsync("team", "a");

        Assert.Equal(
            ["{'id':'a1','team':'b','number':2}", "{'id':'a2','number':1}", "{'id':'b1','team':'b','number':1,'title':'Stays'}"],
            await app.DumpAsync("issue"));
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData("7")]
    [InlineData("null")]
    public async Task Not_even_the_application_sets_a_number(string number)
    {
        var error = await Assert.ThrowsAsync<RecordValidationException>(
            () => app.UpdateAsync("issue", "a1", Quoted($"{{'number':{number}}}")));

        Assert.Contains("kept by the server", error.Message);
    }

    [Fact]
    public async Task A_create_reads_nothing_for_its_number_once_the_counter_is_cached()
    {
        await NextAsync(app, "a");
        var session = app.Session;

        await session.WriteAsync(work => work.Writer.CreateAsync(app.Input("issue", Quoted("{'team':'a'}"))), default);

        Assert.Equal(1, session.Cost.Calls);
    }

    [Fact]
    public async Task A_family_shares_its_numbers()
    {
        await using var next = app.Another(Objects($"{Team}, {Issue}, 'bug': {{'extends': 'issue', 'attributes': {{}}}}"));

        Assert.Equal((3, 4), (await NextAsync(next, "a", "bug"), await NextAsync(next, "a")));
    }

    [Fact]
    public async Task An_import_sets_numbers_and_gives_the_other_rows_later_ones()
    {
        await app.ImportAsync("issue", "id,team,number\nx,a,\ny,a,3\nz,a,40\nw,a,\nv,b,\n");

        var numbers = await Task.WhenAll("xyzwv".Select(id => NumberAsync(app, $"{id}")));
        Assert.Equal([41, 3, 40, 42, 2], numbers);
        Assert.Equal(43, await NextAsync(app, "a"));
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData("a,2", "Another issue has the same")]
    [InlineData("a,9\na,9", "has the same team and number")]
    [InlineData(",9\n,9", "has the same number")]
    [InlineData(",1", "Another issue has the same")]
    [InlineData("a,0", "whole number from 1")]
    [InlineData("a,1.5", "whole number from 1")]
    public async Task An_import_repeats_no_number(string rows, string cause)
    {
        await NextAsync(app);

        Assert.Contains(cause, (await app.RefusalAsync("issue", $"team,number\n{rows}\n")).Issues.Single().Message);
        Assert.Equal(3, await NextAsync(app, "a"));
    }

    [Theory]
    [InlineData("admin", "200")]
    [InlineData("clerk", "400 VALIDATION_ERROR")]
    public async Task Only_an_admin_imports_numbers(string role, string outcome)
    {
        var schema = Quoted($"{{'objects': {{{Team}, {Issue}}}, 'access': {{'roles': {{'clerk': ['issue.*']}}}}}}");
        await using var api = await TestApi.StartAsync(schema, new() { Open = false });
        var caller = await api.WithKeyAsync(role);

        var reply = await caller.SendContentAsync("POST /issues/import", new StringContent("number\n7\n", null, "text/csv"));

        Assert.StartsWith(outcome, reply.Outcome);
        Assert.Equal("400 VALIDATION_ERROR number", await caller.OutcomeAsync("POST /issues", Quoted("{'number':8}")));
    }

    [Fact]
    public async Task An_attribute_that_becomes_a_sequence_counts_on_from_its_values()
    {
        await using var plain = app.Another(Objects($"{Team}, {Issue.Replace(", 'sequence': {'per': 'team'}", "")}"));
        await plain.UpdateAsync("issue", "b1", Quoted("{'number':70}"));
        await using var again = app.Another(Objects($"{Team}, {Issue}, 'other': {{'attributes': {{}}}}"));

        Assert.Equal((3, 71), (await NextAsync(again, "a"), await NextAsync(again, "b")));
        await Assert.ThrowsAsync<SchemaOutdatedException>(() => plain.AddAsync("issue", "{'team':'a','number':9}"));
        await again.MigrateAsync();
        Assert.Empty(await again.FaultsAsync());
    }

    [Fact]
    public async Task Numbers_that_repeat_are_named_when_the_schema_is_migrated()
    {
        await using var next = app.Another(Objects($"{Team}, {Issue.Replace("{'per': 'team'}", "true")}"));

        Assert.Contains("a1 and b1", (await Assert.ThrowsAsync<InvalidSchemaException>(() => next.MigrateAsync())).Message);
    }

    [Fact]
    public async Task An_instance_that_lacks_a_new_sequence_makes_no_record_without_a_number()
    {
        const string Ranked = "'team': {'attributes': {'rank': {'type': 'number', 'sequence': true}}}";
        await using var next = app.Another(Objects($"{Ranked}, {Issue}"));
        await next.MigrateAsync();

        await Assert.ThrowsAsync<SchemaOutdatedException>(() => app.AddAsync("team", "{}"));
    }

    [Fact]
    public async Task Counters_follow_renames_of_the_object_and_both_attributes()
    {
        await app.DeleteAsync("issue", "a2");
        await using var next = app.Next(
            $"{Team}, {Issue.Replace("'issue'", "'task'").Replace("'number':", "'key':").Replace("'team':", "'crew':")}"
                .Replace("'per': 'team'", "'per': 'crew'"),
            """
            {'op':'rename','object':'issue','field':'number','to':'key'}, {'op':'renameObject','object':'issue','to':'task'},
            {'op':'rename','object':'task','field':'team','to':'crew'}
            """);

        await next.MigrateAsync();
        await next.AddAsync("task", "{'id':'new','crew':'a'}");

        Assert.Contains("{'id':'new','crew':'a','key':3}", await next.DumpAsync("task"));
        var left = await app.Store.OpenTable().ScanAsync("default", KeyRange.StartingWith("seq!issue!"), 10, default);
        Assert.Empty(left.Rows);
        Assert.Empty(await next.FaultsAsync());
    }

    [Fact]
    public async Task A_migration_numbers_the_records_that_it_leaves_without()
    {
        await using var next = app.Next(
            $"'team': {{'attributes': {{'rank': {{'type': 'number', 'sequence': true, 'required': true}}}}}}, {Issue}",
            "{'op':'createObject','object':'team','records':[{'id':'c','rank':10}]}");

        await next.MigrateAsync();
        await next.AddAsync("team", "{'id':'d'}");

        Assert.Equal(
            ["{'id':'a','rank':11}", "{'id':'b','rank':12}", "{'id':'c','rank':10}", "{'id':'d','rank':13}"],
            await next.DumpAsync("team"));
    }

    [Fact]
    public async Task A_backup_keeps_the_counters()
    {
        await app.DeleteAsync("issue", "a2");
        using var backup = new MemoryStream();
        await app.Database().BackupAsync(backup);
        var copy = await app.Database().CreateWorkspaceAsync("copy");

        await copy.RestoreAsync(new MemoryStream(backup.ToArray()), replace: true);

        Assert.Equal(3, (await copy.Set("issue").CreateAsync(new() { ["team"] = "a" })).Get<int>("number"));
    }

    [Fact]
    public async Task Verify_finds_a_counter_that_is_too_low_and_a_rebuild_raises_it()
    {
        await app.WriteAsync(async work =>
        {
            var row = await work.Transaction.ScanAllAsync(KeyRange.StartingWith(RowKeys.CounterPrefix)).FirstAsync();
            work.Transaction.Write(row.Key, row.Value, [.. "1"u8]);
        });

        var report = await Verifier.VerifyAsync(app.Session, default);
        await Verifier.RebuildAsync(app.Session, report, default);

        Assert.Equal(["issue: a2 has the number 2, and its counter is at 1."], report.Faults);
        Assert.Equal(3, await NextAsync(app, "a"));
    }

    [Theory]
    [InlineData("'type': 'text', 'sequence': true", "sequence")]
    [InlineData("'type': 'number', 'sequence': 'team'", "true, or an object")]
    [InlineData("'type': 'number', 'sequence': {}", "per")]
    [InlineData("'type': 'number', 'sequence': {'per': 'dta'}", "data")]
    [InlineData("'type': 'number', 'sequence': {'per': 'data'}", "cannot group")]
    [InlineData("'type': 'number', 'sequence': {'per': 'n'}", "cannot group")]
    [InlineData("'type': 'number', 'sequence': true, 'default': 1", "cannot have default")]
    [InlineData("'type': 'number', 'sequence': true, 'many': true", "cannot have many")]
    public void A_sequence_that_cannot_work_is_a_fault_of_the_schema(string definition, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InvalidSchemaException>(
            () => RelateSchema.Parse(Objects($"'t': {{'attributes': {{'data': 'json', 'n': {{{definition}}}}}}}"))).Message);

    private static async Task<long> NumberAsync(TestApp app, string id) =>
        (await app.FindAsync("issue", id))![app["issue"].RequireField("number")].Int64;

    private static async Task<int> NextAsync(TestApp app, string? team = null, string objectName = "issue") =>
        (await app.Database().Set(objectName).CreateAsync(new() { ["team"] = team })).Get<int>("number");
}
