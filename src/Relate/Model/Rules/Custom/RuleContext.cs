using System.Text.Json;
using Relate.Model;

namespace Relate;

/// <summary>What a C# rule may look at. The rule runs inside the write's transaction, which can run more than once.</summary>
public sealed class RuleContext
{
    private readonly RuleRun run;

    internal RuleContext(RuleRun run, IReadOnlyList<string> arguments, IServiceProvider services)
    {
        this.run = run;
        Arguments = arguments;
        Services = services;
    }

    /// <summary>The name of the record's object.</summary>
    public string ObjectName => run.Record.Draft.Schema.Name;

    /// <summary>The name of the attribute under validation.</summary>
    public string Field => run.Field.Name;

    /// <summary>The attribute's label, or else its name.</summary>
    public string Label => FieldRules.LabelOf(run.Field);

    /// <summary>The attribute's value, after the transforms before this rule. It is undefined if there is none.</summary>
    public JsonElement Value => run.Value.ToJson();

    /// <summary>The record as it would be stored: what was sent, laid over what it had.</summary>
    public JsonElement Record => run.Record.Draft.ToRecord(Now).ToElement();

    /// <summary>The record before this write, or null if it is new.</summary>
    public JsonElement? Previous => run.Record.Draft.Before?.ToElement();

    /// <summary>What follows the rule's name in the schema: <c>$divisible:3,5</c> gives 3 and 5.</summary>
    public IReadOnlyList<string> Arguments { get; }

    /// <summary>The time of the write.</summary>
    public DateTimeOffset Now => run.Record.Host.Now;

    /// <summary>The application's root services.</summary>
    public IServiceProvider Services { get; }

    /// <summary>Signals that the caller has left.</summary>
    public CancellationToken CancellationToken => run.Record.Host.CancellationToken;

    /// <summary>Reads any record, whatever the caller may see. The write commits only if the answer still holds.</summary>
    /// <returns>Null if there is no such record.</returns>
    public async ValueTask<JsonElement?> FindAsync(string objectName, string id)
    {
        var host = run.Record.Host;
        return (await host.FindAsync(host.Schema.RequireObject(objectName, Field), id).ConfigureAwait(false))?.ToElement();
    }
}
