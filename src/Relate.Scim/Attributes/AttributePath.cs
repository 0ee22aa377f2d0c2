using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>A path such as <c>name.givenName</c>, from a resource or from one value of a complex attribute.</summary>
internal sealed class AttributePath(IReadOnlyList<AttributeDefinition> steps)
{
    /// <summary>Stands for an attribute that only another type of resource has. It never has a value.</summary>
    public static AttributePath Absent { get; } = new([new AttributeDefinition("?", "")]);

    public IReadOnlyList<AttributeDefinition> Steps => steps;

    public AttributeDefinition Last => steps[^1];

    /// <summary>The names as the schema spells them, between dots.</summary>
    public string Text { get; } = string.Join('.', steps.Select(step => step.Name));

    /// <summary>What a comparison or a sort looks at, which for a complex attribute is its <c>value</c>. Null if none.</summary>
    public AttributePath? Simple =>
        Last.Kind != AttributeKind.Complex ? this : Last.Part("value") is { } value ? Then(value) : null;

    /// <summary>Reads a name in any letter case, with or without its schema's URN.</summary>
    /// <returns>Null if <paramref name="scope"/> has no such attribute.</returns>
    public static AttributePath? Find(AttributeDefinition scope, string text)
    {
        text = After(scope.Name, text) ?? text;
        foreach (var extension in scope.Parts.Where(part => part.IsExtension))
        {
            var inner = text.Is(extension.Name) ? [] : Walk(extension, After(extension.Name, text) ?? text);
            if (inner is not null)
            {
                return new([extension, .. inner]);
            }
        }

        return Walk(scope, text) is { } steps ? new(steps) : null;
    }

    public static string Unknown(AttributeDefinition scope, string text) =>
        $"There is no attribute {Quote.Text(text)}. {Quote.Suggestion(text, scope.Parts.Select(part => part.Name))}";

    public AttributePath Then(AttributeDefinition part) => new([.. steps, part]);

    /// <summary>True if the other path is this one or lies under it: <c>name</c> covers <c>name.givenName</c>.</summary>
    public bool Covers(string other) => other == Text || other.StartsWith($"{Text}.", StringComparison.Ordinal);

    public bool Overlaps(string other) => Covers(other) || Text.StartsWith($"{other}.", StringComparison.Ordinal);

    /// <summary>Every value that the path leads to, the primary ones first.</summary>
    public IEnumerable<JsonNode> ValuesIn(JsonNode holder) => steps.Aggregate<AttributeDefinition, IEnumerable<JsonNode>>(
        [holder], (holders, step) => holders.SelectMany(node => Each(node[step.Name])));

    private static IEnumerable<JsonNode> Each(JsonNode? node) => node switch
    {
        null => [],
        JsonArray values => values.OfType<JsonNode>().OrderByDescending(AttributeValues.IsPrimary),
        _ => [node],
    };

    private static string? After(string urn, string text) =>
        urn.Contains(':')
        && text.Length > urn.Length
        && text[urn.Length] is ':' or '.'
        && text.StartsWith(urn, StringComparison.OrdinalIgnoreCase)
            ? text[(urn.Length + 1)..]
            : null;

    private static List<AttributeDefinition>? Walk(AttributeDefinition scope, string text)
    {
        var found = new List<AttributeDefinition>();
        foreach (var name in text.Split('.', 3))
        {
            if (scope.Part(name) is not { } part)
            {
                return null;
            }

            found.Add(scope = part);
        }

        return found;
    }
}
