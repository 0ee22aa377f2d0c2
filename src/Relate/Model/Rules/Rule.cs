namespace Relate.Model;

internal enum RuleKind
{
    /// <summary>Judges a value. It lets a missing one pass, since that is for <see cref="Presence"/> rules to judge.</summary>
    Check,

    /// <summary>Judges the attribute whether it has a value or not.</summary>
    Presence,

    /// <summary>Ends the chain without an issue when it does not hold.</summary>
    Condition,

    /// <summary>Changes the value that the later rules see.</summary>
    Transform,

    /// <summary>Changes the record.</summary>
    Store,
}

/// <summary>One link of an attribute's chain of rules.</summary>
/// <param name="Kind">When it runs, and what its failure means.</param>
/// <param name="RunAsync">Gives null if the rule holds, or else a message in which <c>{label}</c> names the attribute.</param>
internal sealed record Rule(RuleKind Kind, Func<RuleRun, ValueTask<string?>> RunAsync)
{
    public const string LabelPlaceholder = "{label}";

    public string Name { get; init; } = "";

    /// <summary>As the schema spells it, with its arguments.</summary>
    public string Text { get; init; } = "";

    /// <summary>The schema's own message for this rule.</summary>
    public string? Message { get; init; }

    /// <summary>Adds what the rule demands to a summary, if that can be said there.</summary>
    public Func<RuleSummary, RuleSummary>? Summarize { get; init; }

    /// <summary>
    /// True for <c>base64</c> and <c>unbase64</c>, which must not run again on a value that they stored before.
    /// </summary>
    public bool IsEncoding { get; init; }

    /// <param name="holds">The test.</param>
    /// <param name="demand">Completes a sentence that starts with the attribute's label.</param>
    /// <param name="kind">Whether a missing value is tested too.</param>
    public static Rule That(Func<RuleRun, bool> holds, string demand, RuleKind kind = RuleKind.Check)
    {
        var message = Demand(demand);
        return new Rule(kind, run => new(holds(run) ? null : message));
    }

    public static string Demand(string demand) => $"{LabelPlaceholder} {demand}.";
}
