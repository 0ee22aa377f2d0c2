using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Relate.Sdk;

namespace Relate;

/// <summary>A mark on a class or property that adds to the schema. It counts only where classes declare the schema.</summary>
public abstract class SchemaAttribute : Attribute
{
    private protected SchemaAttribute()
    {
    }

    internal abstract void Apply(Declaration declaration);
}

/// <summary>Names the object of a class, which is otherwise the class's name in camel case.</summary>
/// <param name="name">The object's name. It also maps the class onto an object of relate.json.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class RelateObjectAttribute(string? name = null) : SchemaAttribute
{
    /// <summary>The object's name in the schema.</summary>
    public string? Name => name;

    /// <summary>The name in routes; by default the object's name and an s.</summary>
    public string? Plural { get; set; }

    /// <summary>Goes before generated ids, with an underscore.</summary>
    public string? IdPrefix { get; set; }

    internal override void Apply(Declaration declaration)
    {
        if (Plural is not null)
        {
            declaration.Object["plural"] = Plural;
        }

        if (IdPrefix is not null)
        {
            declaration.Object["idPrefix"] = IdPrefix;
        }
    }
}

/// <summary>Adds an index.</summary>
/// <param name="properties">Those compared for equality, then those sorted by. A leading <c>-</c> is descending.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class IndexAttribute(params string[] properties) : SchemaAttribute
{
    /// <summary>The names of the properties, in the index's order.</summary>
    public IReadOnlyList<string> Properties => properties;

    internal override void Apply(Declaration declaration) => declaration.Append(
        "indexes",
        properties.Select(name =>
            name.StartsWith('-') ? $"-{declaration.FieldNameOf(name[1..])}" : declaration.FieldNameOf(name)));
}

/// <summary>Gives keys of an object or attribute as relate.json spells them, over what the other marks say.</summary>
/// <param name="json">A JSON object.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Property)]
public sealed class SchemaJsonAttribute([StringSyntax(StringSyntaxAttribute.Json)] string json) : SchemaAttribute
{
    /// <summary>The keys to merge in.</summary>
    public string Json => json;

    internal override void Apply(Declaration declaration)
    {
        var subject = $"The [SchemaJson] of {declaration.Subject}";
        var keys = Declarations.Parse(json, subject) as JsonObject;
        Declarations.Merge(declaration.Entry, keys ?? throw new InvalidSchemaException($"{subject} must be a JSON object.", []));
    }
}
