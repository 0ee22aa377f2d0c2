using System.Text;
using Relate.Storage;
using Relate.Verification;

namespace Relate.Tests.Verification;

public sealed class VerifierTests : IAsyncLifetime
{
    private const string Schema = """
        {"objects": {
          "person": {"uniqueBy": "email", "attributes": {"email": "email"}},
          "note": {"attributes": {"text": "text", "person": {"type": "ref", "object": "person"}}}}}
        """;

    private TestApp app = null!;
    private ITableStore table = null!;

    public async ValueTask InitializeAsync()
    {
        app = await TestApp.StartAsync(Schema);
        table = app.Store.OpenTable();
        await app.CreateAsync(
            "person", ["""{"id": "ada", "email": "ada@example.com"}""", """{"id": "bo", "email": "bo@example.com"}"""]);
        await app.CreateAsync("note", """{"id": "n", "text": "old", "person": "ada"}""");
        Assert.Empty(await app.FaultsAsync());
    }

    [Fact]
    public async Task A_lost_index_row_or_unique_row_is_found_and_made_again()
    {
        foreach (var row in await RowsAsync(RowKeys.IndexPrefix))
        {
            await WriteAsync(RowWrite.Delete(row.Key));

            Assert.Contains("has no current row for", Assert.Single(await app.FaultsAsync()));
            Assert.Empty(await RebuildAsync());
        }
    }

    [Theory]
    [InlineData("\"nobody\"")]
    [InlineData("{}")]
    [InlineData("not JSON")]
    public async Task A_stray_index_row_is_found_and_deleted(string value)
    {
        await WriteAsync(RowWrite.Put((await RowsAsync("x!note!"))[0].Key + "x", Encoding.UTF8.GetBytes(value)));

        Assert.Contains("a row that no record accounts for", Assert.Single(await app.FaultsAsync()));
        Assert.Empty(await RebuildAsync());
    }

    [Fact]
    public async Task After_a_record_was_edited_in_the_store_its_copies_are_brought_up_to_it()
    {
        await EditAsync("r!note!n", "old", "new");

        Assert.Equal(3, (await app.FaultsAsync()).Count);
        Assert.Empty(await RebuildAsync());
        await using var fresh = app.Another();
        Assert.Equal(1, await fresh.CountAsync("note", """{"person": "ada", "text": "new"}"""));
    }

    [Fact]
    public async Task A_wrong_count_is_corrected()
    {
        await EditAsync(RowKeys.Head, "\"person\":2", "\"person\":7");

        Assert.Equal("person: The count is 7, and there are 2 records.", Assert.Single(await app.FaultsAsync()));
        Assert.Empty(await RebuildAsync());
    }

    [Fact]
    public async Task What_only_a_change_of_records_can_mend_is_still_reported_after_a_rebuild()
    {
        await EditAsync("r!note!n", "\"ada\"", "\"gone\"");
        await EditAsync("r!person!bo", "bo@", "ada@");

        Assert.Equal(
            [
                "note: The person of n is \"gone\", and there is no such person.",
                "person: bo should hold a claim of unique email, and ada holds it.",
            ],
            await RebuildAsync());
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task<IReadOnlyList<Row>> RowsAsync(string prefix) =>
        (await table.ScanAsync(Workspace.DefaultName, KeyRange.StartingWith(prefix), TableLimits.PageRows, default)).Rows;

    private async Task WriteAsync(RowWrite write) => await table.WriteAsync(Workspace.DefaultName, [write]);

    private async Task EditAsync(string key, string from, string to)
    {
        var text = Encoding.UTF8.GetString((await RowsAsync(key))[0].Value);
        await WriteAsync(RowWrite.Put(key, Encoding.UTF8.GetBytes(text.Replace(from, to))));
    }

    /// <returns>The faults that are left.</returns>
    private async Task<IReadOnlyList<string>> RebuildAsync()
    {
        await using var fresh = app.Another();
        await Verifier.RebuildAsync(fresh.Session, await Verifier.VerifyAsync(fresh.Session, default), default);
        return await app.FaultsAsync();
    }
}
