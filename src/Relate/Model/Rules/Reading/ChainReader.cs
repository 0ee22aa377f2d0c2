namespace Relate.Model;

/// <summary>
/// Reads one attribute's rules in order, and notes what they need from the rest of the schema. <paramref name="labelOf"/> gives
/// the label of any field of the owner, whose own rules may not have been read yet.
/// </summary>
internal sealed class ChainReader(
    ObjectSchema owner, Field attribute, IReadOnlyList<ObjectSchema> objects, Func<Field, string> labelOf)
{
    private static readonly Dictionary<string, Func<RuleSource, Rule>> Makers = new[]
    {
        PresenceRules.All, SizeRules.All, ShapeRules.All, TextRules.All, ComparisonRules.All, LookupRules.All, RelatedRules.All,
        Conditions.All, Transforms.All,
    }.SelectMany(family => family).ToDictionary();

    private bool isInCondition;

    public static IReadOnlyCollection<string> Names => Makers.Keys;

    public ObjectSchema Owner => owner;

    public IReadOnlyList<ObjectSchema> Objects => objects;

    public List<Rule> Rules { get; } = [];

    public HashSet<Field> Reads { get; } = [];

    public HashSet<string> CustomNames { get; } = [];

    /// <summary>True if the rule that is being read will hold for every record.</summary>
    public bool IsUnconditional => !isInCondition && !Rules.Exists(rule => rule.Kind == RuleKind.Condition);

    public static bool IsRule(string name) => Makers.ContainsKey(name) || name.StartsWith(CustomRules.Sigil);

    public string LabelOf(Field field) => labelOf(field);

    /// <exception cref="FormatException">The rule is unknown, or its arguments are wrong.</exception>
    public void Add(string rule, string? message) => Rules.Add(Read(rule, attribute) with { Message = message });

    /// <summary>Reads the rules that a condition tries on <paramref name="subject"/>.</summary>
    public List<Rule> ReadTests(RuleSource condition, string text, Field subject)
    {
        if (isInCondition)
        {
            throw condition.Fault("cannot stand inside another condition. Put the two one after the other.");
        }

        isInCondition = true;
        try
        {
            var tests = RuleText.Rules(text).Select(rule => Read(rule, subject)).ToList();
            return tests.Find(test => test.Kind is RuleKind.Store or RuleKind.Condition) is { } misplaced
                ? throw condition.Fault($"cannot test {misplaced.Name}. Put that after it, with a plain | between them.")
                : tests;
        }
        finally
        {
            isInCondition = false;
        }
    }

    private Rule Read(string text, Field subject)
    {
        var (name, argument) = RuleText.Parts(text);
        var make = name.StartsWith(CustomRules.Sigil) ? CustomRules.Read
            : Makers.GetValueOrDefault(name)
                ?? throw new FormatException(Quote.Unknown("rule", name, Names));
        return make(new RuleSource(this, subject, name, argument)) with { Name = name, Text = text };
    }
}
