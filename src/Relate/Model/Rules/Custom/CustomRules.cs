using Microsoft.Extensions.Hosting;

namespace Relate.Model;

/// <summary>A rule that the application wrote in C#.</summary>
/// <param name="Name">Without the sigil.</param>
/// <param name="CheckAsync">Gives null, or the message of the issue.</param>
/// <param name="SeesMissing">Whether it also runs on an attribute with no value.</param>
internal sealed record CustomRule(string Name, Func<RuleContext, ValueTask<string?>> CheckAsync, bool SeesMissing);

/// <summary>
/// The application's C# rules. That each rule in the schema exists is checked when a host starts, not when the schema is read. So
/// the command line, which lacks the application's code, can still read the schema.
/// </summary>
internal sealed class CustomRules(IEnumerable<CustomRule> registered, RelateSchema schema, IServiceProvider services)
    : IHostedService
{
    public const char Sigil = '$';

    private readonly Dictionary<string, CustomRule> rules = registered.ToDictionary(rule => rule.Name);

    public static Rule Read(RuleSource source)
    {
        var name = source.Name[1..];
        var arguments = source.Items("argument", least: 0);
        source.Chain.CustomNames.Add(name.Length > 0 ? name : throw source.Fault("must be followed by the name of a C# rule."));
        return new Rule(RuleKind.Presence, run => run.Record.Host.CustomRules.RunAsync(name, arguments, run));
    }

    /// <exception cref="InvalidSchemaException">The schema names a C# rule that was not added.</exception>
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var faults = (
            from declared in schema.Objects
            from attribute in declared.Ruled
            from name in attribute.Rules!.CustomNames
            where !rules.ContainsKey(name)
            select new ValidationIssue($"objects.{declared}.attributes.{attribute}.rules", Unknown(name))).ToList();
        return faults.Count == 0
            ? Task.CompletedTask
            : throw new InvalidSchemaException("The schema names unknown rules:", faults);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private ValueTask<string?> RunAsync(string name, List<string> arguments, RuleRun run)
    {
        var rule = rules.GetValueOrDefault(name) ?? throw new OperationNotSupportedException(Unknown(name), run.Field.Name);
        return run.Value.IsMissing && !rule.SeesMissing ? default : rule.CheckAsync(new RuleContext(run, arguments, services));
    }

    private string Unknown(string name) =>
        $"This application has no C# rule {Quote.Text(name)}. Add it with AddRule; the command line cannot run one."
        + (rules.Count == 0 ? "" : $" {Quote.Suggestion(name, rules.Keys)}");
}
