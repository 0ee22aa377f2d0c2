using System.Collections.ObjectModel;

namespace Relate.Model;

/// <summary>What the schema says of an attribute besides its type: its rules, its default, and how issues are worded.</summary>
internal sealed class FieldRules
{
    public IReadOnlyList<Rule> Chain { get; init; } = [];

    /// <summary>The other fields that the chain looks at.</summary>
    public IReadOnlyCollection<Field> Reads { get; init; } = [];

    /// <summary>The names of the C# rules in the chain.</summary>
    public IReadOnlyCollection<string> CustomNames { get; init; } = [];

    public string? Label { get; init; }

    /// <summary>For any issue that has no message of its own.</summary>
    public string? Message { get; init; }

    /// <summary>By the name of a rule, or <c>type</c> for a value of the wrong type.</summary>
    public IReadOnlyDictionary<string, string> Messages { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Missing if there is none, or if it depends on the time.</summary>
    public Value Default { get; init; }

    public DateExpression? DefaultDate { get; init; }

    /// <summary>True if the default is <c>$caller.id</c>.</summary>
    public bool DefaultsToCaller { get; init; }

    public bool HasDefault => !Default.IsMissing || DefaultDate is not null || DefaultsToCaller;

    public RuleSummary Summary { get; init; } = RuleSummary.None;

    public static string LabelOf(Field field) => field.Rules?.Label ?? field.Name;

    /// <summary>The default for one write. <paramref name="callerId"/> is null or empty if no user or key is behind it.</summary>
    public Value DefaultOf(Field attribute, DateTimeOffset now, string? callerId) => DefaultDate?.At(now).Start switch
    {
        { } instant => attribute.Type is DayType ? DayType.Of(instant, TimeZoneInfo.Utc) : instant,
        null when DefaultsToCaller && !string.IsNullOrEmpty(callerId) => attribute.Type.Holding([callerId]),
        null => Default,
    };

    /// <summary>The issue for a rule that failed, in the schema's most particular words.</summary>
    public ValidationIssue Issue(Field field, string ruleName, string? ruleMessage, string standard)
    {
        var message = ruleMessage ?? Messages.GetValueOrDefault(ruleName) ?? Message ?? standard;
        return new ValidationIssue(field.Name, message.Replace(Rule.LabelPlaceholder, LabelOf(field), StringComparison.Ordinal));
    }
}
