using System.Text;
using System.Text.Json;

namespace Relate.Model;

/// <summary>Reads filters from JSON and from a query string. One reader counts the terms of all that it reads.</summary>
internal sealed class FilterReader(ObjectSchema schema, RelateLimits limits)
{
    private static readonly string[] Connectives = ["$and", "$or", "$not"];

    private int terms;

    /// <summary>Where days begin for <c>on</c>. Only a request sets it; roles, scopes and saved lists always use UTC.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>
    /// The schema whose relations the filter may cross. With it, the filter may hold terms that are not bound: paths, quantifiers
    /// and <c>$caller.id</c>. Only a query binds those, so roles, scopes and migration files leave this null.
    /// </summary>
    public RelateSchema? Relations { get; init; }

    private static string OperatorHint => $"Use one of: {Quote.List(FilterOperator.All.Select(known => known.Name))}.";

    private Place Start => new(schema, "", Depth: 0);

    /// <summary>Reads <c>{"field": value, "field": {"operator": value}, "$or": [...]}</c>, whose entries must all hold.</summary>
    /// <param name="json">The filter.</param>
    /// <param name="parameter">What to blame for a fault in its structure.</param>
    public Filter Read(JsonElement json, string parameter) => Read(Start, json, parameter);

    /// <summary>Reads <c>field[operator]=text</c>. After a quantifier, the text is a filter as JSON.</summary>
    public Filter Read(string path, string operatorName, string text) => Quantifiers.Has(operatorName)
        ? ReadQuantifier(Start, path, operatorName, () => JsonInput.Parse(Encoding.UTF8.GetBytes(text), path, path, limits))
        : ReadTerm(Start, path, operatorName, operand => operand with { Text = text });

    /// <summary>Reads <c>field[operator][]=text</c>, given once for each of <paramref name="texts"/>.</summary>
    public Filter Read(string path, string operatorName, IReadOnlyList<string> texts) =>
        ReadTerm(Start, path, operatorName, operand => FilterOperator.Find(operatorName) is { TakesList: false }
            ? throw operand.Fault($"{path}[{operatorName}] takes one value. Leave out the [] after it.")
            : operand with { Texts = texts });

    private Filter Read(Place place, JsonElement json, string parameter) =>
        json.ValueKind == JsonValueKind.Object
            ? Filter.And([.. json.EnumerateObject().Select(entry => ReadEntry(place, entry.Name, entry.Value, parameter))])
            : throw new RecordValidationException(parameter, "A filter must be a JSON object, such as {\"stage\": \"won\"}.");

    private Filter ReadEntry(Place place, string key, JsonElement json, string parameter)
    {
        if (key.StartsWith('$'))
        {
            return ReadConnective(place, key, json, parameter);
        }

        if (json.ValueKind != JsonValueKind.Object)
        {
            return ReadOperator(EqualOperator.Implied, json);
        }

        return json.GetPropertyCount() > 0
            ? Filter.And([.. json.EnumerateObject().Select(term => ReadOperator(term.Name, term.Value))])
            : ReadTerm(
                place, key, "", operand => throw operand.Fault($"The filter on {operand.Field} has no operator. {OperatorHint}"));

        Filter ReadOperator(string name, JsonElement value) => Quantifiers.Has(name)
            ? ReadQuantifier(place, key, name, () => value)
            : ReadTerm(place, key, name, operand => operand with { Json = value });
    }

    private Filter ReadConnective(Place place, string key, JsonElement json, string parameter) => key switch
    {
        "$not" => Filter.Not(Read(place, json, parameter)),
        "$and" when json.ValueKind == JsonValueKind.Array =>
            Filter.And([.. json.EnumerateArray().Select(item => Read(place, item, parameter))]),
        "$or" when json.ValueKind == JsonValueKind.Array =>
            Filter.Or([.. json.EnumerateArray().Select(item => Read(place, item, parameter))]),
        "$and" or "$or" => throw new RecordValidationException(parameter, $"{key} must be an array of filters."),
        _ => throw new RecordValidationException(
            parameter, $"A filter has no {Quote.Text(key)}. {Quote.Suggestion(key, Connectives)}"),
    };

    private Filter ReadTerm(Place start, string path, string operatorName, Func<Operand, Operand> fill) =>
        Follow(start, path, (place, name) =>
        {
            var field = FieldAt(place, name);
            var operand = fill(new Operand(field, limits, TimeZone) { Path = place.PathTo(field.Name) });
            Count(operand.Path);
            var test = FilterOperator.Find(operatorName)
                ?? throw operand.Fault($"There is no operator {Quote.Text(operatorName)}. {OperatorHint}");
            return Relations is not null && place.Object.HoldsCallers(field)
                ? CallerFilter.Read(test, operand)
                : test.Read(operand);
        });

    private Filter ReadQuantifier(Place start, string path, string quantifier, Func<JsonElement> inner) =>
        Follow(start, path, (place, name) =>
        {
            Count(place.PathTo(name));
            return Quantifiers.Apply(quantifier, Cross(place, name, place.PathTo(name), far => Read(far, inner(), far.Path)));
        });

    /// <summary>Follows each relation of a path, and has <paramref name="readEnd"/> read the last name where they lead.</summary>
    private Filter Follow(Place place, string path, Func<Place, string, Filter> readEnd) =>
        path.Split('.', 2) is [var name, var rest] && place.Object.FindField(path) is null
            ? RelatedFilter.Through(Cross(place, name, place.PathTo(path), far => Follow(far, rest, readEnd)))
            : readEnd(place, path);

    private List<(PathStep Step, Filter Inner)> Cross(Place place, string name, string path, Func<Place, Filter> readBeyond)
    {
        var blamed = Quote.Shorten(path);
        if (Relations is null)
        {
            throw new RecordValidationException(
                blamed,
                $"{Quote.Text(path)} crosses a relation, which only the filter of a query or a saved list can do. "
                + $"Here, filter on the fields of the {place.Object} itself.");
        }

        RelationPath.CheckDepth(place.Depth + 1, path, blamed, limits);
        return RelationPath.StepsFrom(Relations, place.Object, name, blamed)
            .ThatHave(step => (step, readBeyond(new Place(step.Target, place.PathTo(name), place.Depth + 1))));
    }

    private Field FieldAt(Place place, string name)
    {
        var blamed = Quote.Shorten(place.PathTo(name));
        return place.Object.FindField(name) is null && Relations?.RelationsOf(place.Object).Find(name) is not null
            ? throw new RecordValidationException(
                blamed, $"{name} is a relation. Name a field beyond it, such as {name}.id, or use some, none or every.")
            : place.Object.RequireField(name, blamed);
    }

    private void Count(string path)
    {
        if (++terms > limits.MaxFilterTerms)
        {
            throw new LimitExceededException(
                nameof(RelateLimits.MaxFilterTerms),
                $"The filter has more than {limits.MaxFilterTerms} terms",
                Quote.Shorten(path));
        }
    }

    /// <summary>The object that a part of the filter is about, and the relations that led there.</summary>
    private readonly record struct Place(ObjectSchema Object, string Path, int Depth)
    {
        public string PathTo(string name) => Depth == 0 ? name : $"{Path}.{name}";
    }
}
