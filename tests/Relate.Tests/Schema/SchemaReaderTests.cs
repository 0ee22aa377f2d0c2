using System.Text;
using System.Text.Json;
using Json.Schema;

namespace Relate.Tests.Schema;

public sealed class SchemaReaderTests
{
    internal static readonly JsonSchema EditorSchema = JsonSchema.FromFile(Path.Combine(Repository.Root, "relate.schema.json"));

    [Theory]
    [InlineData("""{"attributes": {"a": "txt"}}""", "attributes.a", "Did you mean \"text\"?")]
    [InlineData("""{"attributes": {"a": {"type": "text", "requird": true}}}""", "attributes.a.requird", "\"required\"")]
    [InlineData("""{"attributes": {"a": {"type": "select"}}}""", "attributes.a.options", "required")]
    [InlineData("""{"attributes": {"a": {"type": "select", "options": ["x", "x"]}}}""", "attributes.a.options[1]", "twice")]
    [InlineData("""{"attributes": {"a": {"type": "ref", "object": "dael"}}}""", "attributes.a.object", "\"deal\"")]
    [InlineData("""{"attributes": {"a": "text", "a": "number"}}""", "attributes.a", "twice")]
    [InlineData("""{"attributes": {"_rev": "number"}}""", "attributes._rev", "the server keeps")]
    [InlineData("""{"attributes": {"a.b": "text"}}""", "attributes.a.b", "must start with a letter")]
    [InlineData("""{"attributes": {}, "extend": "deal"}""", "extend", "Did you mean \"extends\"?")]
    [InlineData("""{"attributes": {}, "plural": "lists"}""", "plural", "own routes")]
    [InlineData("""{"attributes": {"code": "text"}, "uniqueBy": "cod"}""", "uniqueBy", "\"code\"")]
    [InlineData("""{"attributes": {"a": "json"}, "indexes": [["-a"]]}""", "indexes[0][0]", "cannot be compared")]
    [InlineData("""{"attributes": {}, "indexes": [[]]}""", "indexes[0]", "1 to 4")]
    [InlineData(
        """{"attributes": {"a": {"type": "ref", "object": "deal", "required": true, "onDelete": "set_null"}}}""",
        "attributes.a.onDelete",
        "cannot be set to null")]
    public void A_fault_in_an_object_is_given_with_its_path(string deal, string path, string message)
    {
        var fault = Assert.Single(FaultsOf($$"""{"objects": {"deal": {{deal}} } }"""));

        Assert.Equal($"objects.deal.{path}", fault.Path);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void Every_fault_is_listed_at_once()
    {
        var faults = FaultsOf("""
            {"objcts": 1,
             "objects": {"deal": {"attributes": {"value": "number"}}, "note": {"attributes": {}}},
             "relationships": {"owns": {"from": "deal", "to": "robot"}},
             "api": {"maxLimit": 0, "scopes": {"a": {"prefix": "/a b", "objects": {"deal": {"filter": {"value": "x"}}}}}}}
            """);

        Assert.Equal(
            [
                "api.maxLimit", "api.scopes", "api.scopes.a.objects.deal.filter", "api.scopes.a.prefix", "objcts",
                "relationships.owns.to",
            ],
            faults.Select(fault => fault.Path).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void A_file_may_have_comments_trailing_commas_and_any_Unicode_encoding(string encodingName)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(encodingName);
        var text = encoding.GetBytes("{ // A comment\r\n \"objects\": {\"deal\": {\"attributes\": {\"größe\": \"number\",},},}}");

        foreach (var bytes in new[] { text, [.. encoding.Preamble, .. text] })
        {
            File.WriteAllBytes(folder.PathOf("relate.json"), bytes);

            Assert.Equal("größe", RelateSchema.Load(folder.PathOf("relate.json")).Objects[0].Attributes[0].Name);
        }
    }

    [Fact]
    public void Broken_JSON_is_given_with_its_line() =>
        Assert.Contains(
            "at line 2", Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse("{\n\"objects\" {}}")).Message);

    [Fact]
    public void The_schemas_that_ship_pass_both_the_reader_and_the_JSON_Schema_for_editors()
    {
        var shipped = new[] { "samples", "src" }
            .SelectMany(folder => Directory.EnumerateDirectories(Path.Combine(Repository.Root, folder)))
            .SelectMany(project => Directory.EnumerateFiles(project, "relate.json"))
            .Append(Path.Combine(Repository.Root, "src", "Relate.Cli", "Commands", "starter.relate.json"));

        Assert.All(shipped, file => Assert.True(EditorSchema.Evaluate(RelateSchema.Load(file).Definition).IsValid));
    }

    [Theory]
    [InlineData("""{"objects": {"deal": {"attributes": {"a": "txt"}}}}""")]
    [InlineData("""{"objects": {"deal": {"attributes": {"a": {"type": "ref"}}}}}""")]
    [InlineData("""{"objects": {}, "api": {"routes": {"list": false}}}""")]
    public void The_JSON_Schema_for_editors_marks_what_the_reader_refuses(string json)
    {
        Assert.NotEmpty(FaultsOf(json));
        Assert.False(EditorSchema.Evaluate(JsonElement.Parse(json)).IsValid);
    }

    private static IReadOnlyList<ValidationIssue> FaultsOf(string json) =>
        Assert.Throws<InvalidSchemaException>(() => RelateSchema.Parse(json)).Faults;
}
