using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>The Schemas (RFC 7643 section 7), from the same definitions that requests are read by.</summary>
internal static class SchemaDescription
{
    public static List<JsonObject> All(string root) =>
    [
        .. ResourceType.All.Select(type => Describe(type.Definition, type.Name, root)),
        Describe(UserAttributes.Resource.Part(Urns.EnterpriseUser)!, "EnterpriseUser", root),
    ];

    private static JsonObject Describe(AttributeDefinition schema, string name, string root) => new()
    {
        ["schemas"] = ScimReplies.Texts([Urns.Schema]),
        ["id"] = schema.Name,
        ["name"] = name,
        ["description"] = schema.Description,
        ["attributes"] = DescribeAll(schema.Parts.Except(CommonAttributes.All).Where(part => !part.IsExtension)),
        ["meta"] = ServerDescription.Meta("Schema", $"{root}/Schemas/{schema.Name}"),
    };

    private static JsonArray DescribeAll(IEnumerable<AttributeDefinition> attributes) =>
        ScimReplies.List(attributes.Select(DescribeAttribute));

    private static JsonObject DescribeAttribute(AttributeDefinition attribute)
    {
        var json = new JsonObject
        {
            ["name"] = attribute.Name,
            ["type"] = JsonNamingPolicy.CamelCase.ConvertName(attribute.Kind.ToString()),
            ["description"] = attribute.Description,
            ["multiValued"] = attribute.IsMultiValued,
            ["required"] = attribute.IsRequired,
            ["caseExact"] = attribute.IsCaseExact,
            ["mutability"] = JsonNamingPolicy.CamelCase.ConvertName(attribute.Mutability.ToString()),
            ["returned"] = attribute.Mutability == Mutability.WriteOnly ? "never" : "default",
            ["uniqueness"] = attribute.IsUnique ? "server" : "none",
            ["canonicalValues"] = ScimReplies.Texts(attribute.CanonicalValues),
            ["referenceTypes"] = ScimReplies.Texts(attribute.ReferenceTypes),
            ["subAttributes"] = DescribeAll(attribute.Parts),
        };
        AttributeValues.Prune(json);
        return json;
    }
}
