using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;
using Relate.Model;

namespace Relate.Http;

/// <summary>
/// The query string. Unlike the framework's own collection, it keeps order and letter case, as field names need.
/// </summary>
internal sealed class QueryParameters
{
    /// <summary>Every route takes this one, which the edge acts on.</summary>
    public const string Pretty = "pretty";

    private static readonly List<(string Name, string Value)> None = [];

    private readonly List<(string Name, string Value)> pairs;
    private readonly string? queryString;
    private readonly RouteInfo route;

    public QueryParameters(string? queryString, RouteInfo route)
    {
        this.queryString = queryString;
        this.route = route;
        pairs = string.IsNullOrEmpty(queryString) ? None : [];
        foreach (var pair in new QueryStringEnumerable(queryString))
        {
            pairs.Add((pair.DecodeName().ToString(), pair.DecodeValue().ToString()));
        }
    }

    public IReadOnlyList<(string Name, string Value)> All => pairs;

    /// <summary>The parameters that the route does not declare. On a route that takes filters, these are the filters.</summary>
    public IEnumerable<(string Name, string Value)> Undeclared =>
        pairs.Where(pair => pair.Name != Pretty && !route.Parameters.Any(declared => declared.Name == pair.Name));

    /// <summary>
    /// Refuses parameters that the route does not know. Ignoring one could do harm: <c>?dryrun</c> would import for real. A GET
    /// that declares no parameters, or only ones that start with <c>$</c>, does accept others, such as a cache buster.
    /// </summary>
    public void RefuseUnknown(string method)
    {
        foreach (var (name, _) in pairs.Count == 0 || route.IgnoresOtherParameters ? [] : Undeclared)
        {
            var isHarmless = (HttpMethods.IsGet(method) || HttpMethods.IsHead(method))
                && route.Parameters.All(declared => declared.Name.StartsWith('$'));
            if (name.StartsWith('$') || !(route.TakesFilters || isHarmless))
            {
                var suggestion = Quote.Suggestion(name, route.Parameters.Select(declared => declared.Name));
                throw new RecordValidationException(
                    Quote.Shorten(name), $"This route has no parameter {Quote.Text(name)}. {suggestion}");
            }
        }
    }

    /// <summary>
    /// Reads <c>+</c> as a plus and not a space in the parameters that never hold a space, so that
    /// <c>?email=ada+crm@example.com</c> works unescaped.
    /// </summary>
    public QueryParameters KeepingPlusIn(Func<string, bool> hasNoSpaces)
    {
        if (queryString?.Contains('+') is not true)
        {
            return this;
        }

        var escaped = new List<string>();
        foreach (var pair in new QueryStringEnumerable(queryString))
        {
            var value = pair.EncodedValue.ToString();
            escaped.Add($"{pair.EncodedName}={(hasNoSpaces(pair.DecodeName().ToString()) ? value.Replace("+", "%2B") : value)}");
        }

        return new QueryParameters(string.Join('&', escaped), route);
    }

    public string? Text(Parameter parameter) => Text(parameter.Name);

    public string? Text(string name)
    {
        string? found = null;
        foreach (var pair in pairs)
        {
            if (pair.Name == name)
            {
                found = found is null
                    ? pair.Value
                    : throw new RecordValidationException(name, $"{name} is given twice. Send it once.");
            }
        }

        return found;
    }

    /// <summary>A whole number from 0. One too large to hold is taken as the largest, since callers clamp it anyway.</summary>
    public int? Count(Parameter parameter) => Text(parameter) switch
    {
        null => null,
        { Length: > 0 } text when text.All(char.IsAsciiDigit) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : int.MaxValue,
        var text => throw Mistyped(parameter, "a whole number, 0 or more", text),
    };

    /// <summary>The items of a list such as <c>title, owner.name</c>. Null if the parameter is not given.</summary>
    public string[]? List(Parameter parameter) =>
        Text(parameter)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The name alone counts as true.</summary>
    public bool Flag(Parameter parameter) => Text(parameter) is "" || Value(parameter, BooleanType.Instance) == true;

    public Value Value(Parameter parameter, AttributeType type) =>
        Text(parameter) is not { } text ? default
        : type.TryParse(text, out var value) && type.Allows(value) ? value
        : throw Mistyped(parameter, type.Expected, text);

    private static RecordValidationException Mistyped(Parameter parameter, string expected, string text) =>
        new(parameter.Name, $"{parameter.Name} must be {expected}, not {Quote.Text(text)}.");
}
