using System.Collections.Immutable;

namespace Relate.Model;

/// <summary>An end of a range of sizes.</summary>
internal readonly record struct SizeBound(ExactNumber Size, bool IsExclusive = false);

/// <summary>
/// What an attribute's rules demand of every value that is sent, in terms that JSON Schema and forms have. Records that
/// are older than the rules need not obey it, so it describes requests and not replies.
/// </summary>
internal sealed record RuleSummary
{
    public static RuleSummary None { get; } = new();

    public bool IsRequired { get; init; }

    /// <summary>Of a number its value, of text its length in code points, and of an array or object its entries.</summary>
    public SizeBound? Least { get; init; }

    public SizeBound? Most { get; init; }

    /// <summary>Regular expressions in JavaScript's Unicode syntax, all of which must match.</summary>
    public ImmutableList<string> Patterns { get; init; } = [];

    /// <summary>The only values allowed, as the rule spells them, or null if there is no such list.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>A <c>format</c> of JSON Schema, such as <c>email</c>.</summary>
    public string? Format { get; init; }

    /// <summary>
    /// Summarizes the chain up to the first condition or transform, after which rules may not see what was sent.
    /// </summary>
    public static RuleSummary Of(IEnumerable<Rule> chain, ValueKind kind) => chain
        .TakeWhile(rule => rule.Kind is RuleKind.Check or RuleKind.Presence
            ? kind == ValueKind.Number || rule.Name is not ("numeric" or "whole")
            : rule.Name is "trim" or "apply")
        .Aggregate(None, (summary, rule) => rule.Summarize?.Invoke(summary) ?? summary);

    public RuleSummary From(SizeBound bound) =>
        Least is { } known && (known.Size, known.IsExclusive).CompareTo((bound.Size, bound.IsExclusive)) >= 0
            ? this
            : this with { Least = bound };

    public RuleSummary To(SizeBound bound) =>
        Most is { } known && (known.Size, !known.IsExclusive).CompareTo((bound.Size, !bound.IsExclusive)) <= 0
            ? this
            : this with { Most = bound };

    public RuleSummary Matching(string pattern) => this with { Patterns = Patterns.Add(pattern) };
}
