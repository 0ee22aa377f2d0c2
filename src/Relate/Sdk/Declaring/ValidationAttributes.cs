using System.Text.Json.Nodes;
using Relate.Sdk;

namespace Relate;

/// <summary>Gives a property its validation rules. They name other fields as the schema does, in camel case.</summary>
/// <param name="rules">A rule string, such as <c>trim|required|max:140</c>.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class RulesAttribute(string rules) : SchemaAttribute
{
    /// <summary>The rule string.</summary>
    public string Rules => rules;

    internal override void Apply(Declaration declaration) => declaration.Entry["rules"] = rules;
}

/// <summary>Says what messages call a property.</summary>
/// <param name="label">Takes the place of the attribute's name.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class LabelAttribute(string label) : SchemaAttribute
{
    /// <summary>The name for people.</summary>
    public string Label => label;

    internal override void Apply(Declaration declaration) => declaration.Entry["label"] = label;
}

/// <summary>Words a property's issues.</summary>
/// <param name="message">The message, in which <c>{label}</c> stands for the label.</param>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class MessageAttribute(string message) : SchemaAttribute
{
    /// <summary>What the caller is told.</summary>
    public string Message => message;

    /// <summary>The name of the rule that it is for, or <c>type</c>. Without one, it is for all that have none.</summary>
    public string? Rule { get; set; }

    internal override void Apply(Declaration declaration) =>
        (Rule is null ? declaration.Entry : declaration.Entry["messages"] ??= new JsonObject())[Rule ?? "message"] = message;
}

/// <summary>Gives the value of a property that a new record leaves null, or that a request leaves out.</summary>
/// <param name="value">A constant, or for a date an expression such as <c>now</c> or <c>+7 days</c>.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DefaultAttribute(object value) : SchemaAttribute
{
    /// <summary>The default.</summary>
    public object Value => value;

    internal override void Apply(Declaration declaration) =>
        declaration.Entry["default"] = JsonNode.Parse(
            RecordJson.ToElement(value, declaration.Subject, value.GetType()).GetRawText());
}

/// <summary>Adds a unique key: on a property that one alone, and on a class the properties that it names together.</summary>
/// <param name="properties">On a class, one to four.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Property, AllowMultiple = true)]
public sealed class UniqueAttribute(params string[] properties) : SchemaAttribute
{
    /// <summary>The names of the properties, after the marked one if there is one.</summary>
    public IReadOnlyList<string> Properties => properties;

    internal override void Apply(Declaration declaration)
    {
        var names = properties.Select(declaration.FieldNameOf);
        declaration.Append("unique", declaration.Property is { } marked ? names.Prepend(marked.Name) : names);
    }
}
