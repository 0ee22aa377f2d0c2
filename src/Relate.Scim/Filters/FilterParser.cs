namespace Relate.Scim;

/// <summary>The grammar of RFC 7644 section 3.4.2.2. Its limits bound the stack and the work of all that uses a filter.</summary>
internal sealed class FilterParser(FilterTokens tokens, RelateLimits limits)
{
    private const int MaxDepth = 32;

    private int depth;
    private int terms;

    /// <summary>In a search of all types, an attribute that one of them lacks is not a mistake.</summary>
    private bool AllowsAbsent { get; init; }

    public static Condition Parse(string text, AttributeDefinition resource, RelateLimits limits, bool allowsAbsent)
    {
        var tokens = new FilterTokens(text, ScimException.InvalidFilter);
        return new FilterParser(tokens, limits) { AllowsAbsent = allowsAbsent }.ReadUntil("", resource);
    }

    /// <summary>Reads the filter after an opening square bracket, and the closing bracket.</summary>
    public Condition ReadValueFilter(AttributePath path) =>
        path.Last.Kind == AttributeKind.Complex || path == AttributePath.Absent
            ? ReadUntil("]", path.Last)
            : throw tokens.Fault($"{path.Text} has no parts for square brackets to look at.");

    /// <summary>Reads the <c>.part</c> that may follow a closing square bracket.</summary>
    public AttributePath? ReadPart(AttributePath path) =>
        tokens.Next is ['.', ..] ? Find(path.Last, tokens.TakeWord("a part")[1..]) : null;

    public AttributePath ReadPath(AttributeDefinition scope) => Find(scope, tokens.TakeWord("an attribute"));

    private AttributePath Find(AttributeDefinition scope, string name) =>
        AttributePath.Find(scope, name)
        ?? (AllowsAbsent ? AttributePath.Absent : throw tokens.Fault(AttributePath.Unknown(scope, name)));

    private Condition ReadUntil(string end, AttributeDefinition scope)
    {
        if (++depth > MaxDepth)
        {
            throw tokens.Fault($"Its brackets are more than {MaxDepth} deep.");
        }

        var condition = ReadJoined("or", ReadConjunction, choices => new Disjunction(choices));
        tokens.Expect(end);
        depth--;
        return condition;

        Condition ReadConjunction() => ReadJoined("and", () => ReadTerm(scope), parts => new Conjunction(parts));
    }

    private Condition ReadJoined(string separator, Func<Condition> read, Func<List<Condition>, Condition> join)
    {
        List<Condition> parts = [read()];
        while (tokens.Take(separator))
        {
            parts.Add(read());
        }

        return parts is [var only] ? only : join(parts);
    }

    private Condition ReadTerm(AttributeDefinition scope)
    {
        if (tokens.Take("not"))
        {
            tokens.Expect("(");
            return new Inversion(ReadUntil(")", scope));
        }

        if (tokens.Take("("))
        {
            return ReadUntil(")", scope);
        }

        var path = ReadPath(scope);
        if (!tokens.Take("["))
        {
            return ReadComparison(path);
        }

        // The RFC allows emails[type eq "work"].value only as a PATCH path, but Entra also uses it in filters.
        var inner = ReadValueFilter(path);
        return new AnyValue(path, ReadPart(path) is { } part ? new Conjunction([inner, ReadComparison(part)]) : inner);
    }

    private Condition ReadComparison(AttributePath path)
    {
        if (++terms > limits.MaxFilterTerms)
        {
            var setting = RelateLimits.SettingOf(nameof(RelateLimits.MaxFilterTerms));
            throw tokens.Fault($"It has more than {limits.MaxFilterTerms} comparisons. The limit is the setting {setting}.");
        }

        foreach (var comparison in Enum.GetValues<CompareOperator>())
        {
            if (tokens.Take(comparison.ToString()))
            {
                return ValueComparison.Of(path, comparison, tokens.TakeValue(), tokens.Fault);
            }
        }

        return tokens.Take("pr") ? new Presence(path) : throw tokens.Unexpected("eq, ne, co, sw, ew, gt, ge, lt, le or pr");
    }
}
