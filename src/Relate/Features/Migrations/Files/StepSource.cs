using Relate.Model;

namespace Relate.Migrations;

/// <summary>One entry of a migration file's <c>steps</c>.</summary>
internal sealed class StepSource
{
    public StepSource(InputNode node)
    {
        Node = node;
        Object = ObjectName("object");
    }

    public InputNode Node { get; }

    public string Object { get; }

    /// <summary>The fields that the step's filters and expressions read.</summary>
    public HashSet<string> Reads { get; } = [];

    public string ObjectName(string key) =>
        Node[key].Required().Text() is { } name && SchemaNames.Check(Node[key], name) ? name : "";

    public string Attribute(string key) =>
        Node[key].Required().Text() is { } name && SchemaNames.CheckAttribute(Node[key], name) ? name : "";

    /// <summary>
    /// Makes the step check that the fields it reads exist. A filter on a misspelt one would delete every record.
    /// </summary>
    public MigrationStep Guarding(MigrationStep step) => step with
    {
        Apply = pipeline =>
        {
            pipeline.RequireFields(Object, Reads);
            step.Apply(pipeline);
        },
    };
}
