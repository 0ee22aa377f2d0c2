namespace Relate.Http.Tests.OpenApi;

public sealed class DocumentRuleTests
{
    private const string Schema = """
        {"objects": {"item": {"attributes": {
          "name": {"type": "text", "rules": "required|min:3|max:8"},
          "stock": {"type": "number", "required": true, "rules": "min:5|max:99.5", "default": 7},
          "size": {"type": "number", "rules": "in:1,2,3"},
          "code": {"type": "text", "rules": "alpha"},
          "tags": {"type": "json", "rules": "max:2"}}}}}
        """;

    [Fact]
    public async Task The_document_and_the_rules_agree_at_each_bound()
    {
        await using var api = await TestApi.StartAsync(Schema);
        var contract = await api.ContractAsync();
        (string Body, bool IsValid)[] cases =
        [
            ("""{}""", false),
            ("""{"name": null}""", false),
            ("""{"name": "ab"}""", false),
            ("""{"name": "abc"}""", true),
            ("""{"name": "abcdefghi"}""", false),
            ("""{"name": "abc", "stock": 4}""", false),
            ("""{"name": "abc", "stock": 99.5}""", true),
            ("""{"name": "abc", "stock": 99.6}""", false),
            ("""{"name": "abc", "size": 2, "code": "ab", "tags": [1, 2]}""", true),
            ("""{"name": "abc", "size": 4}""", false),
            ("""{"name": "abc", "code": "a1"}""", false),
            ("""{"name": "abc", "tags": [1, 2, 3]}""", false),
            (contract.BodyOf("POST /items").GetProperty("example").GetRawText(), true),
        ];

        foreach (var (body, isValid) in cases)
        {
            Assert.Equal((body, isValid), (body, contract.Accepts("POST /items", body)));
            Assert.Equal((body, isValid), (body, (await api.SendAsync("POST /items", body)).Status == 201));
        }
    }

    [Fact]
    public async Task A_default_is_described_for_creates_only()
    {
        await using var api = await TestApi.StartAsync(Schema);

        var shapes = (await api.ContractAsync()).Document.GetProperty("components").GetProperty("schemas");

        Assert.Contains("\"default\": 7", shapes.GetProperty("item.create").GetRawText());
        Assert.DoesNotContain("default", shapes.GetProperty("item.update").GetRawText());
        Assert.DoesNotContain("minimum", shapes.GetProperty("item.record").GetRawText());
    }
}
