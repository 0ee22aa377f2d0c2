using System.Text.Json.Nodes;

namespace Relate.Scim;

internal enum AttributeKind
{
    String,
    Boolean,
    DateTime,
    Binary,
    Reference,
    Complex,
}

internal enum Mutability
{
    ReadWrite,
    ReadOnly,
    Immutable,

    /// <summary>Accepted in a request but never stored, as a password is.</summary>
    WriteOnly,
}

/// <summary>An attribute, as RFC 7643 section 7 describes one. A resource and an extension are complex attributes too.</summary>
internal sealed record AttributeDefinition(string Name, string Description, AttributeKind Kind = AttributeKind.String)
{
    public IReadOnlyList<AttributeDefinition> Parts { get; init; } = [];

    public bool IsMultiValued { get; init; }

    public bool IsRequired { get; init; }

    public bool IsUnique { get; init; }

    public bool IsCaseExact { get; init; }

    public bool IsAlwaysReturned { get; init; }

    public Mutability Mutability { get; init; }

    public IReadOnlyList<string> CanonicalValues { get; init; } = [];

    public IReadOnlyList<string> ReferenceTypes { get; init; } = [];

    public bool IsExtension => Name.StartsWith("urn:", StringComparison.Ordinal);

    public bool IsSettable => Mutability is Mutability.ReadWrite or Mutability.Immutable;

    public static AttributeDefinition Complex(string name, string description, params AttributeDefinition[] parts) =>
        new(name, description, AttributeKind.Complex) { Parts = parts };

    public static AttributeDefinition Reference(string name, string description, string type) =>
        new(name, description, AttributeKind.Reference) { ReferenceTypes = [type] };

    public AttributeDefinition? Part(string name) => Parts.FirstOrDefault(part => part.Name.Is(name));

    public AttributeDefinition ReadOnly() =>
        this with { Mutability = Mutability.ReadOnly, Parts = [.. Parts.Select(part => part.ReadOnly())] };

    public string Fold(string text) => IsCaseExact ? text : IsUnique ? UniqueNames.KeyOf(text) : LetterCase.Fold(text);

    /// <summary>One simple value of this attribute, in the form in which it is compared and sorted.</summary>
    public Value Comparable(JsonNode? node) => node is null ? Value.Missing : Kind switch
    {
        AttributeKind.Boolean => (Value)node.GetValue<bool>(),
        AttributeKind.DateTime when Instants.TryParse(node.GetValue<string>(), out var instant) => (Value)instant,
        _ => (Value)Fold(node.GetValue<string>()),
    };
}
