namespace Relate.Http.Tests.Types;

public sealed class FoldedTextTests
{
    private const string Schema = """
        {"objects": {"label": {
          "uniqueBy": "name", "indexes": [["name"]], "attributes": {"name": {"type": "text", "compare": "folded"}}}}}
        """;

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Tables)]
    public async Task It_is_kept_as_sent_and_compared_without_case_or_accents(StoreKind kind)
    {
        await using var api = await TestApi.StartAsync(Schema, new() { Kind = kind });
        foreach (var name in new[] { "zebra", "Émile", "apple", "Eve" })
        {
            await api.CreateAsync("/labels", $$"""{"name": "{{name}}"}""");
        }

        Assert.Equal(["apple", "Émile", "Eve", "zebra"], await api.WalkAsync("/labels?orderBy=name&order=asc&limit=1", "name"));
        foreach (var filter in new[] { "name=EMILE", "name[like]=emi%25", "name[gt]=E&name[lt]=ÉV", "$search=mile" })
        {
            Assert.Equal(["Émile"], await api.WalkAsync($"/labels?{filter}", "name"));
        }

        Assert.Equal(409, (await api.SendAsync("POST /labels", """{"name": "E\u0301MILE"}""")).Status);
        var respelt = await api.MustAsync("PUT /labels", """{"name": "emile"}""");
        Assert.Equal((200, "emile"), (respelt.Status, respelt["name"]));
    }

    [Fact]
    public async Task A_lone_accent_is_not_taken_for_empty_text()
    {
        await using var api = await TestApi.StartAsync(Schema);
        await api.CreateAsync("/labels", """{"name": ""}""");

        await api.MustAsync("PUT /labels", """{"name": "\u0301"}""");

        Assert.Equal(["\u0301", ""], await api.WalkAsync("/labels", "name"));
    }

    [Theory]
    [InlineData("""{"type": "email", "compare": "folded"}""")]
    [InlineData("""{"type": "text", "compare": "loose"}""")]
    public void Only_text_can_be_folded(string attribute) => Assert.Contains(
        "attributes.a.compare",
        Assert.Throws<InvalidSchemaException>(
            () => RelateSchema.Parse($$"""{"objects": {"t": {"attributes": {"a": {{attribute}} } } } }""")).Message);
}
