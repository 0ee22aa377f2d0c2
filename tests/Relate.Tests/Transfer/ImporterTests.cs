using System.Text;
using Relate.Transfer;

namespace Relate.Tests.Transfer;

public sealed class ImporterTests : IAsyncLifetime
{
    private TestApp app = null!;

    public async ValueTask InitializeAsync() => app = await TestApp.StartAsync(Files.Schema);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task A_row_updates_the_record_with_its_id_or_unique_value_and_otherwise_creates_one()
    {
        await app.CreateAsync("person", """{"id": "ada", "email": "ada@example.com", "firstName": "A"}""");
        await app.CreateAsync("person", """{"id": "bob", "email": "bob@example.com", "firstName": "B", "manager": "ada"}""");

        var result = await app.ImportAsync(
            "person", "id,email,first name\n,ADA@example.com,Ada\nbob,rob@example.com,\ncy,cy@example.com,Cy");

        Assert.Equal((1, 2), (result.Created, result.Updated));
        Assert.Equal(
            ["ada|ADA@example.com|Ada|null", "bob|rob@example.com|null|ada", "cy|cy@example.com|Cy|null"],
            (await app.ListAsync("person", "id", "email", "firstName", "manager")).Order());
    }

    [Fact]
    public async Task A_ref_is_found_by_id_or_by_unique_value()
    {
        await app.CreateAsync("company", """{"id": "acme", "domain": "acme.example"}""");

        await app.ImportAsync("person", "email,company_id\na@example.com,acme\nb@example.com,acme.example");

        Assert.Equal(["acme", "acme"], await app.ListAsync("person", "company"));
    }

    [Fact]
    public async Task A_ref_to_several_objects_or_to_a_parent_is_found_the_same_way()
    {
        await using var own = await TestApp.StartAsync("""
            {"objects": {
              "vehicle": {"uniqueBy": "plate", "attributes": {"plate": "text", "tows": {"type": "ref", "object": "vehicle"}}},
              "car": {"extends": "vehicle", "attributes": {"at": {"type": "ref", "objects": ["depot", "car"]}}},
              "depot": {"uniqueBy": "name", "attributes": {"name": "text"}}
            }}
            """);
        await own.CreateAsync("depot", """{"id": "d", "name": "North"}""");

        await own.ImportAsync("car", "id,plate,tows,at\na,A-1,B-2,car/B-2\nb,B-2,,depot/North");

        Assert.Equal(["a|b|car/b", "b|null|depot/d"], (await own.ListAsync("car", "id", "tows", "at")).Order());
    }

    [Fact]
    public async Task A_dry_run_counts_and_commits_nothing()
    {
        await app.CreateAsync("company", """{"domain": "a.example"}""");
        var before = await SequenceAsync();

        var result = await app.ImportAsync(
            "company", "domain,name\na.example,A\nb.example,B\nc.example,C", new() { DryRun = true });

        Assert.Equal((2, 1), (result.Created, result.Updated));
        Assert.Equal(before, await SequenceAsync());
    }

    [Fact]
    public async Task Every_bad_cell_is_reported_by_row_and_column_and_nothing_is_written()
    {
        await app.CreateAsync("person", """{"id": "ada", "email": "ada@example.com"}""");
        var sound = string.Concat(Enumerable.Range(0, 300).Select(number => $",p{number}@example.com,\n"));

        var refusal = await app.RefusalAsync(
            "person", $"Staff\nid,E-mail,Company\n,nonsense,nowhere\n\n{sound},P7@example.com,\nx y,,\neve,ada@example.com,\n");

        Assert.Equal(
            [
                "row 3, column Company", "row 3, column E-mail", "row 305, column E-mail",
                "row 306, column id", "row 306, column E-mail", "row 307, column E-mail",
            ],
            refusal.Paths());
        Assert.Contains("Row 12 has the same email", refusal.Issues[2].Message);
    }

    [Fact]
    public async Task A_cell_that_cannot_be_read_does_not_hide_the_other_faults_of_its_row()
    {
        var refusal = await app.RefusalAsync("item", "price,inStock,size,details\nmuch,maybe,huge,{");

        Assert.Equal(
            ["row 2, column price", "row 2, column inStock", "row 2, column details", "row 2, column size"], refusal.Paths());
    }

    [Fact]
    public async Task Two_rows_may_not_reach_one_record_by_different_keys()
    {
        await app.CreateAsync("company", """{"id": "acme", "domain": "acme.example"}""");

        var refusal = await app.RefusalAsync("company", "id,domain\nacme,new.example\n,acme.example");

        Assert.Equal(["row 3, column id"], refusal.Paths());
    }

    [Fact]
    public async Task The_list_of_issues_is_bounded()
    {
        var refusal = await app.RefusalAsync("item", "price\n" + string.Concat(Enumerable.Repeat("x\n", 1500)));

        Assert.Equal(ImportIssues.Most + 1, refusal.Issues.Count);
        Assert.Contains("stopped", refusal.Issues[^1].Message);
    }

    [Fact]
    public async Task Rows_may_name_later_rows_themselves_and_each_other()
    {
        const int Count = 150;
        var chain = Enumerable.Range(0, Count)
            .Select(number => $"p{number}@example.com,P{Math.Min(number + 1, Count - 1)}@example.com");
        var circle = Enumerable.Range(0, Count).Select(number => $"c{number}@example.com,c{(number + 1) % Count}@example.com");
        string[] rows = [.. chain, .. circle];

        await app.ImportAsync("person", $"email,manager\n{string.Join('\n', rows)}");

        var people = (await app.ListAsync("person", "id", "email", "manager", "_rev"))
            .Select(line => line.Split('|'))
            .ToDictionary(person => person[0]);
        Assert.Equal(
            rows.Select(row => $"{row.ToLowerInvariant()},1").Order(),
            people.Values.Select(person => $"{person[1]},{people[person[2]][1]},{person[3]}").Order());
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task An_import_that_was_cut_short_can_be_run_again_without_duplicates_though_nothing_is_unique(StoreKind kind)
    {
        await using var own = await TestApp.StartAsync(Files.Schema, kind);
        var names = Enumerable.Range(0, 100).Select(number => $"Item {number / 2}").ToList();
        var file = Encoding.UTF8.GetBytes($"name\n{string.Join('\n', names)}");
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => own.ImportAsync("item", file, new() { Progress = new WhenWriting(stop.Cancel) }, stop.Token));
        var written = await own.CountAsync("item");
        var result = await own.ImportAsync("item", file);

        Assert.InRange(written, 1, 99);
        Assert.Equal((100 - written, written), (result.Created, result.Updated));
        Assert.Equal(names, await own.ListAsync("item", "name"));
        Assert.Empty(await own.FaultsAsync());
    }

    [Fact]
    public async Task A_row_that_others_make_wrong_after_its_check_stops_the_import_and_is_named()
    {
        await app.CreateAsync("company", """{"id": "acme"}""");
        var rows = string.Concat(Enumerable.Range(0, 50).Select(number => $"p{number}@example.com,\n"));
        var deletion = new Lazy<Task>(() => Task.Run(() => app.DeleteAsync("company", "acme")));
        var options = new ImportOptions { Progress = new WhenWriting(() => deletion.Value.Wait()) };

        var error = await Assert.ThrowsAsync<RecordValidationException>(
            () => app.ImportAsync("person", $"email,company\n{rows}z@example.com,acme", options));

        Assert.Equal("row 52", error.Field);
        Assert.Contains($"{await app.CountAsync("person")} of 51 rows are imported", error.Message);
    }

    [Fact]
    public async Task New_records_are_written_in_commits_that_each_fit_one_batch()
    {
        var domains = Enumerable.Range(0, 100).Select(number => $"{number}.example");
        await app.ImportAsync("company", $"domain\n{string.Join('\n', domains)}");

        var log = await app.Session.Workspace.Storage.Log.ReadAsync(1, await SequenceAsync(), long.MaxValue, new(), default);
        Assert.InRange(log.Max(entry => entry.Changes.Length), 50, Relate.Storage.CommitGroup.MaxRows);
    }

    private Task<long> SequenceAsync() => app.ReadAsync(work => ValueTask.FromResult(work.Transaction.Start.Head.Sequence));

    private sealed class WhenWriting(Action act) : IProgress<ImportProgress>
    {
        public void Report(ImportProgress value)
        {
            if (value.Stage == ImportStage.Writing)
            {
                act();
            }
        }
    }
}
