using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>A SCIM filter, or a part of one, bound to the attributes that it names.</summary>
internal abstract record Condition
{
    /// <summary>The conditions on single attributes that this one joins with and, or and not.</summary>
    public abstract IEnumerable<AttributeCondition> Leaves { get; }

    public abstract bool Matches(JsonNode holder);

    /// <summary>
    /// The values that a match must have at this path, for an index look-up. For <c>id eq "a" or id eq "b"</c> and the path
    /// <c>id</c>, they are a and b. Null if the condition allows other values.
    /// </summary>
    public virtual IReadOnlyList<string>? Pins(string path) => null;

    /// <summary>Fills in a new value so that it matches: <c>type eq "work"</c> sets its type to work.</summary>
    public virtual void Seed(JsonObject value)
    {
    }
}

internal abstract record AttributeCondition(AttributePath Path) : Condition
{
    public override IEnumerable<AttributeCondition> Leaves => [this];
}

internal sealed record Conjunction(IReadOnlyList<Condition> Parts) : Condition
{
    public override IEnumerable<AttributeCondition> Leaves => Parts.SelectMany(part => part.Leaves);

    public override bool Matches(JsonNode holder) => Parts.All(part => part.Matches(holder));

    public override IReadOnlyList<string>? Pins(string path) =>
        Parts.Select(part => part.Pins(path)).FirstOrDefault(pins => pins is not null);

    public override void Seed(JsonObject value)
    {
        foreach (var part in Parts)
        {
            part.Seed(value);
        }
    }
}

internal sealed record Disjunction(IReadOnlyList<Condition> Parts) : Condition
{
    public override IEnumerable<AttributeCondition> Leaves => Parts.SelectMany(part => part.Leaves);

    public override bool Matches(JsonNode holder) => Parts.Any(part => part.Matches(holder));

    public override IReadOnlyList<string>? Pins(string path)
    {
        var pins = Parts.Select(part => part.Pins(path)).ToList();
        return pins.Contains(null) ? null : [.. pins.SelectMany(texts => texts!).Distinct()];
    }
}

internal sealed record Inversion(Condition Inner) : Condition
{
    public override IEnumerable<AttributeCondition> Leaves => Inner.Leaves;

    public override bool Matches(JsonNode holder) => !Inner.Matches(holder);
}

/// <summary>The operator <c>pr</c>.</summary>
internal sealed record Presence(AttributePath Path) : AttributeCondition(Path)
{
    public override bool Matches(JsonNode holder) =>
        Path.ValuesIn(holder).Any(node => !(node is JsonValue value && value.TryGetValue<string>(out var text) && text is ""));
}

/// <summary>A condition in square brackets, as in <c>emails[type eq "work"]</c>. A single value must meet all of it.</summary>
internal sealed record AnyValue(AttributePath Path, Condition Inner) : AttributeCondition(Path)
{
    public override bool Matches(JsonNode holder) => Path.ValuesIn(holder).Any(Inner.Matches);

    public override IReadOnlyList<string>? Pins(string path) =>
        path != Path.Text && Path.Covers(path) ? Inner.Pins(path[(Path.Text.Length + 1)..]) : null;
}
