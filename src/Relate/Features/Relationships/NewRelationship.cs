using System.Text.Json;
using Relate.Model;

namespace Relate.Relationships;

/// <summary>A relationship that a caller asks for.</summary>
internal sealed record NewRelationship(RecordKey From, RecordKey To, string Type, JsonElement Attributes)
{
    /// <summary>Reads <c>{"from", "to", "type", "attributes"}</c>.</summary>
    public static NewRelationship Read(JsonElement json, RelateSchema schema) => InputNode.Read(json, node =>
    {
        node.HasOnly("from", "to", "type", "attributes");
        return new NewRelationship(
            RecordKey.Read(node["from"], schema),
            RecordKey.Read(node["to"], schema),
            node["type"].RequiredText(),
            ReadAttributes(node.Optional("attributes")));
    });

    public static JsonElement ReadAttributes(InputNode node)
    {
        foreach (var (name, attribute) in node.Entries().Where(entry => Relationship.OwnNames.Contains(entry.Key)))
        {
            attribute.Fault($"A relationship's own {name} cannot be changed, or be the name of an attribute.");
        }

        return node.Json;
    }
}
