using System.Text.Json.Nodes;
using Relate.Model;

namespace Relate.Http;

/// <summary>
/// Example bodies for the OpenAPI document. Each is valid to send, unless its object requires a ref, a blob or text that matches
/// a pattern.
/// </summary>
internal static class Examples
{
    private const int LongestText = 200;
    private const string Instant = "2026-01-02T09:30:00.000Z";

    /// <returns>Null if the shape is not a record. Tools make a good enough example from its schema.</returns>
    public static JsonNode? Of(Shape shape) => shape switch
    {
        Shape.RecordOf record => Returned(record.Schema),
        Shape.NewRecordOf record => Sent(record.Schema, record.FromPath),
        Shape.ChangesOf changes => Sent(changes.Schema, fromPath: null),
        Shape.Either { Shapes: [var first, ..] } => Of(first),
        Shape.Items items when Of(items.Item) is { } item => new JsonArray(item),
        _ => null,
    };

    private static JsonObject Returned(ObjectSchema schema)
    {
        var record = ObjectOf(Field.BuiltIn.Concat(schema.Returned()));
        if (schema.IsInFamily)
        {
            record[Field.Object.Name] = schema.Name;
        }

        return record;
    }

    private static JsonObject Sent(ObjectSchema schema, Field? fromPath) => ObjectOf(
        schema.Accepted()
            .Where(known => known != fromPath && known != schema.OwnedBy && (schema.MustBeSent(known) || IsFree(known))));

    /// <summary>Whether any value of its type will do.</summary>
    private static bool IsFree(Field attribute) =>
        attribute is { Type.NamesSomething: false, Rules: null or { Chain: [] } };

    private static JsonObject ObjectOf(IEnumerable<Field> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)ValueOf(field))));

    private static JsonNode ValueOf(Field field) => field.Type switch
    {
        _ when field.Rules is { Default: { IsMissing: false } given } => given.ToNode(),
        { IsMany: true } => new JsonArray(ValueOf(field.Item)),
        _ when RuleKeywords.ChoicesOf(field) is [var first, ..] => first,
        { Choices: [var first, ..] } => first,
        _ when TypeByRule(field) is { } implied => implied.Example.ToNode(),
        { Example.IsMissing: false } type => type.Example.ToNode(),
        { Kind: ValueKind.Text } => TextWithin(field.Rules?.Summary ?? RuleSummary.None),
        { Kind: ValueKind.Date } => Instant,
        { Kind: ValueKind.Number } => NumberWithin(field.Rules?.Summary ?? RuleSummary.None).ToNode(),
        { Kind: ValueKind.Boolean } => true,
        _ => new JsonObject { ["any"] = "JSON" },
    };

    /// <summary>The type that a rule such as <c>email</c> holds an attribute to.</summary>
    private static AttributeType? TypeByRule(Field field) => field.Rules?.Summary.Format is { } format
        ? AttributeType.ByName.Values.FirstOrDefault(type => type.Format == format && !type.Example.IsMissing)
        : null;

    private static string TextWithin(RuleSummary rules)
    {
        var text = "example".PadRight(Math.Min(RuleKeywords.CountOf(rules.Least, inward: 1) ?? 0, LongestText), 'x');
        return text[..Math.Min(text.Length, RuleKeywords.CountOf(rules.Most, inward: -1) ?? text.Length)];
    }

    private static Value NumberWithin(RuleSummary rules) => rules switch
    {
        { Least: { IsExclusive: false } least } => least.Size,
        { Least: { } least, Most: { } most } => (least.Size + most.Size).DivideBy(2),
        { Least: { } least } => least.Size + 1,
        { Most: { } most } => most.Size + (most.IsExclusive ? -1 : 0),
        _ => new ExactNumber(1),
    };
}
