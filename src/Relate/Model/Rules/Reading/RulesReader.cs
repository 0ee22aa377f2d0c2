using System.Text.Json;

namespace Relate.Model;

/// <summary>
/// Reads the rules, labels, messages and defaults of attributes. It runs last, since a rule can name any object.
/// </summary>
internal static class RulesReader
{
    /// <summary>The keys of an attribute that are read here.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["rules", "label", "message", "messages", "default"];

    public static void Read(IReadOnlyDictionary<string, InputNode> declared, IReadOnlyList<ObjectSchema> objects)
    {
        foreach (var schema in objects)
        {
            var attributes = declared[schema.Name]["attributes"];
            foreach (var attribute in schema.Attributes)
            {
                var node = attributes[attribute.Name];
                if (Keys.Any(key => node[key].Exists))
                {
                    attribute.Rules = Read(node, attribute, new ChainReader(schema, attribute, objects, LabelOf));
                }
            }

            string LabelOf(Field field) =>
                attributes[field.Name]["label"].Json is { ValueKind: JsonValueKind.String } label
                    ? label.GetString()!
                    : FieldRules.LabelOf(field);
        }
    }

    private static FieldRules Read(InputNode node, Field attribute, ChainReader chain)
    {
        foreach (var (place, text, message) in Written(node["rules"]))
        {
            ReadChain(place, text, message, chain);
        }

        var initial = node["default"];
        var date = attribute.Type is DateType or DayType && initial.Json.ValueKind == JsonValueKind.String
            && ((Value)initial.Text()).AsDate() is null
            ? DateExpression.Parse(initial.Text()!)
            : null;
        var isCaller = attribute.NamesUsers && NamesCaller(initial.Json, attribute.IsMany);
        if (attribute.Type.Item is FileType && !initial.Json.IsMissing())
        {
            initial.Fault("A file can have no default, since each workspace has its own uploads.");
        }

        var rules = new FieldRules
        {
            Chain = chain.Rules,
            Reads = chain.Reads,
            CustomNames = chain.CustomNames,
            Summary = RuleSummary.Of(chain.Rules, attribute.Type.Kind),
            Label = node["label"].Exists ? node["label"].RequiredText() : null,
            Message = node["message"].Exists ? node["message"].RequiredText() : null,
            Messages = ReadMessages(node["messages"], chain.Rules),
            DefaultsToCaller = isCaller,
            Default = date is null && !isCaller ? node.Optional("default").Value(attribute.Type) : Value.Missing,
            DefaultDate = date,
        };
        if (rules.Summary.IsRequired && attribute.Reference?.OnDelete == OnDelete.SetNull)
        {
            node["rules"].Fault("A required ref cannot be set to null. Use restrict or cascade, or make it optional.");
        }

        return rules;
    }

    /// <summary>For an attribute with <c>many</c>, it may be the one item of an array.</summary>
    private static bool NamesCaller(JsonElement json, bool isMany) => json.ValueKind switch
    {
        JsonValueKind.String => json.ValueEquals(UserType.CallerId),
        JsonValueKind.Array => isMany && json.GetArrayLength() == 1 && NamesCaller(json[0], isMany: false),
        _ => false,
    };

    /// <summary>Rules come as one string, as an array of them, or as the keys of an object whose values are messages.</summary>
    private static IEnumerable<(InputNode Place, string? Text, string? Message)> Written(InputNode node) =>
        node.Json.ValueKind switch
        {
            JsonValueKind.Array => node.Items().Select(item => (item, item.Text(), (string?)null)),
            JsonValueKind.Object => node.Entries().Select(entry => (
                entry.Node,
                (string?)entry.Key,
                entry.Node.Json.ValueKind is JsonValueKind.False or JsonValueKind.Null ? null : entry.Node.RequiredText())),
            _ => [(node, node.Text(), null)],
        };

    private static void ReadChain(InputNode place, string? text, string? message, ChainReader chain)
    {
        if (text?.Length > RuleText.MaxLength)
        {
            place.Fault($"A rule string has at most {RuleText.MaxLength} characters.");
            return;
        }

        foreach (var rule in RuleText.Rules(text ?? ""))
        {
            try
            {
                chain.Add(rule, message);
            }
            catch (FormatException error)
            {
                place.Fault(error.Message);
            }
        }
    }

    private static Dictionary<string, string> ReadMessages(InputNode node, List<Rule> rules)
    {
        node.HasOnly([.. rules.Select(rule => rule.Name).Union(["required", RuleChains.TypeRule])]);
        return node.Json.ValueKind == JsonValueKind.Object
            ? node.Entries().ToDictionary(entry => entry.Key, entry => entry.Node.RequiredText())
            : [];
    }
}
