using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Relate.Tests.Sdk;

public sealed class SchemaBuilderTests
{
    [Fact]
    public void Classes_and_relate_json_give_the_same_schema()
    {
        var written = RelateSchema.Parse("""
            { "objects": {
                "person": { "plural": "people", "uniqueBy": "email", "attributes": {
                  "email": { "type": "email", "required": true },
                  "name": "text",
                  "tier": { "type": "select", "options": ["trial", "regular", "vip"] } } },
                "deal": { "idPrefix": "deal", "indexes": [["owner", "-value"]], "attributes": {
                  "title": { "type": "text", "required": true },
                  "value": "number",
                  "stage": { "type": "select", "options": ["lead", "proposal", "closed_won", "closed_lost"] },
                  "owner": { "type": "ref", "object": "person", "onDelete": "set_null" } } } },
              "relationships": { "advises": { "from": "person", "to": "deal" } } }
            """);

        var declared = new SchemaBuilder().Object<Person>().Object<Deal>().Relationship<Person, Deal>("advises").Build();

        Assert.Equal(written.Fingerprint, declared.Fingerprint);
        Assert.Equal(written.Objects.Select(x => (x.Plural, x.IdPrefix)), declared.Objects.Select(x => (x.Plural, x.IdPrefix)));
        Assert.Equal(written.Relationships!.Values, declared.Relationships!.Values);
    }

    [Fact]
    public void Each_property_type_has_its_attribute_type_and_computed_properties_have_none()
    {
        var attributes = new SchemaBuilder().Object<Specimen>().Build().Objects[0].Attributes;

        Assert.Equal(
            "text:text whole:number! amount:number ratio:number flag:boolean! maybe:boolean stage:select at:date day:date "
            + "key:text tags:json",
            string.Join(' ', attributes.Select(x => $"{x.Name}:{x.Type.Name}{(x.IsRequired ? "!" : "")}")));
    }

    [Fact]
    public void JSON_given_on_a_property_a_class_or_a_section_is_merged_in()
    {
        var builder = new SchemaBuilder().Object<Ticket>()
            .Section("objects", """{ "ticket": { "idPrefix": "t" }, /* more */ }""");

        var expected = JsonNode.Parse("""
            { "attributes": { "kind": { "type": "select", "options": ["bug"] } }, "plural": "issues", "idPrefix": "t" }
            """);
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(builder.ToJson())!["objects"]!["ticket"]), builder.ToJson());
        Assert.Equal("issues", builder.Build().Objects[0].Plural);
    }

    [Fact]
    public void Marks_declare_blobs_and_the_options_of_refs()
    {
        var attributes = new SchemaBuilder().Object<Scan>().Build().Objects[0].Attributes;

        Assert.Equal("blob", attributes[0].Type.Name);
        Assert.Equal((OnDelete.None, false), (attributes[1].Ref!.OnDelete, attributes[1].Ref!.Validates));
    }

    [Fact]
    public void Faults_are_reported_as_for_a_file()
    {
        (Func<SchemaBuilder, SchemaBuilder> Declare, string Message)[] cases =
        [
            (schema => schema.Object<Deal>(), "objects.deal.attributes.owner.object"),
            (schema => schema.Object<Person>().Object<Person>(), "already declared"),
            (schema => schema.Object<TwoKeys>(), "TwoKeys.Second cannot be the uniqueBy"),
            (schema => schema.Object<BadMarks>(), "There is no attribute \"Nothing\""),
            (schema => schema.Object<NumberAsEmail>(), "Count is Int32, which cannot hold email"),
            (schema => schema.Section("api", "{"), "The section \"api\" is not valid JSON"),
            (schema => schema.Section("apj", "{}"), "\"api\""),
        ];

        Assert.All(cases, test => Assert.Contains(
            test.Message, Assert.Throws<InvalidSchemaException>(() => test.Declare(new SchemaBuilder()).Build()).Message));
    }

    [SchemaJson("""{ "plural": "issues" }""")]
    private sealed record Ticket : RelateRecord
    {
        [JsonPropertyName("kind"), SchemaJson("""{ "type": "select", "options": ["bug"] }""")]
        public string? Category { get; init; }

        [JsonIgnore]
        public string? Scratch { get; init; }
    }

    private sealed record Scan(
        [property: Blob] string File,
        [property: Ref<Scan>(OnDelete = OnDelete.None, Validate = false)] string? Original) : RelateRecord;

    private sealed record TwoKeys([property: UniqueBy] string First, [property: UniqueBy] string Second) : RelateRecord;

    [Index("Nothing")]
    private sealed record BadMarks : RelateRecord;

    private sealed record NumberAsEmail([property: Email] int Count) : RelateRecord;
}
