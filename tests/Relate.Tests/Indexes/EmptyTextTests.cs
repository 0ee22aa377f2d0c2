using Relate.Engine;

namespace Relate.Tests.Indexes;

public sealed class EmptyTextTests
{
    private const string Schema = """
        {"objects": {"item": {"uniqueBy": "code", "unique": [["shelf", "slot"]], "attributes": {
          "code": {"type": "text", "rules": "trim|apply"}, "shelf": "text", "slot": "text",
          "tag": {"type": "text", "rules": "unique"}, "alias": {"type": "text", "rules": "if:shelf:required|unique"}}}}}
        """;

    [Theory]
    [InlineData("""{"code": ""}""")]
    [InlineData("""{"shelf": "a", "slot": ""}""")]
    [InlineData("""{"tag": ""}""")]
    [InlineData("""{"shelf": "a", "alias": ""}""")]
    public async Task Empty_text_never_collides_and_a_query_finds_every_record_that_has_it(string json)
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("item", json);
        await app.CreateAsync("item", json);
        await app.CreateAsync("item", "{}");

        Assert.Equal(2, await app.CountAsync("item", json));
        Assert.Equal(2, (await app.WalkAsync(app.Query("item", json))).Count);
        Assert.Empty(await app.FaultsAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData("  ")]
    public async Task An_upsert_by_text_that_is_empty_once_trimmed_is_refused(string code)
    {
        await using var app = await TestApp.StartAsync(Schema);
        await app.CreateAsync("item", """{"code": ""}""");

        var error = await Assert.ThrowsAsync<RecordValidationException>(
            () => app.WriteAsync(work => work.Writer.UpsertAsync(app.Input("item", $$"""{"code": "{{code}}"}"""))));

        Assert.Equal("code", error.Field);
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task A_unique_row_of_version_0_1_for_empty_text_is_harmless_and_goes_with_its_record(StoreKind kind)
    {
        await using var app = await TestApp.StartAsync(Schema, kind);
        var holder = await app.CreateAsync("item", """{"code": ""}""");
        var key = await app.WriteAsync(work =>
        {
            var rowKey = work.Stored(app["item"]).Indexes.Select(index => index.BlankKeyOf(holder)).OfType<string>().Single();
            work.Transaction.Write(rowKey, null, StoredIndex.PointerTo(holder.Id));
            return ValueTask.FromResult(rowKey);
        });

        var other = await app.CreateAsync("item", """{"code": ""}""");
        Assert.Equal(2, await app.CountAsync("item", """{"code": {"in": ["", "x"]}}"""));
        Assert.Empty(await app.FaultsAsync());

        await app.UpdateAsync("item", other.Id, """{"code": "x"}""");
        Assert.NotNull(await app.ReadAsync(work => work.Transaction.GetAsync(key)));
        await app.UpdateAsync("item", holder.Id, """{"code": "y"}""");
        Assert.Null(await app.ReadAsync(work => work.Transaction.GetAsync(key)));
    }
}
