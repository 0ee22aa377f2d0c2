using System.Text.Json.Nodes;
using Relate.Model;
using Relate.Sdk;

namespace Relate;

/// <summary>The server numbers the records in this property: 1, 2, 3 and so on. Leave it null or 0 in a new record.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SequenceAttribute : SchemaAttribute
{
    /// <summary>The name of a property. The numbers start from 1 for each of its values.</summary>
    public string? Per { get; set; }

    internal override void Apply(Declaration declaration) => declaration.Entry[SequenceType.Key] = Per is null
        ? true
        : new JsonObject { [SequenceType.PerKey] = declaration.FieldNameOf(Per) };
}
