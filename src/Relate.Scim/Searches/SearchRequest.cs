using System.Text.Json;

namespace Relate.Scim;

/// <summary>A query, from the parameters of a GET or the body of a POST to <c>.search</c>.</summary>
internal sealed record SearchRequest(AttributeNames Names)
{
    public const int MaxCount = 1000;

    private const int DefaultCount = 100;

    public string? Filter { get; private init; }

    public string? SortBy { get; private init; }

    public bool IsDescending { get; private init; }

    /// <summary>Counts from 1.</summary>
    public int StartIndex { get; private init; }

    public int Count { get; private init; }

    /// <param name="names">The attributes to show.</param>
    /// <param name="textOf">Gives a parameter by its name, or null.</param>
    public static SearchRequest Read(AttributeNames names, Func<string, string?> textOf)
    {
        string? Given(string name) => textOf(name) is { Length: > 0 } text ? text : null;

        var order = Given("sortOrder") ?? "ascending";
        return new SearchRequest(names)
        {
            // An empty filter is refused rather than dropped, or a look-up that lost its value would match everyone.
            Filter = textOf("filter"),
            SortBy = Given("sortBy"),
            IsDescending = order.Is("ascending") || order.Is("descending")
                ? order.Is("descending")
                : throw ScimException.InvalidValue($"sortOrder must be ascending or descending, not {Quote.Text(order)}."),
            StartIndex = Math.Max(MessageFields.WholeNumber("startIndex", Given("startIndex")) ?? 1, 1),
            Count = Math.Clamp(MessageFields.WholeNumber("count", Given("count")) ?? DefaultCount, 0, MaxCount),
        };
    }

    public static SearchRequest Read(JsonElement body) =>
        Read(new AttributeNames(NamesIn(body, "attributes"), NamesIn(body, "excludedAttributes")), name => body.NamedText(name));

    private static string[] NamesIn(JsonElement body, string name) => body.Named(name) is { ValueKind: JsonValueKind.Array } list
        ? [.. list.EnumerateArray().Select(item => item.ToString())]
        : AttributeNames.Split(body.NamedText(name));
}
