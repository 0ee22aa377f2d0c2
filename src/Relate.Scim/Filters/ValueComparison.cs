using System.Text.Json.Nodes;

namespace Relate.Scim;

/// <summary>Named as a filter spells them.</summary>
internal enum CompareOperator
{
    Eq,
    Ne,
    Co,
    Sw,
    Ew,
    Gt,
    Ge,
    Lt,
    Le,
}

/// <summary>Holds if any value of the attribute compares so. An attribute with no value is unequal to everything.</summary>
internal sealed record ValueComparison(AttributePath Path, CompareOperator Operator, JsonNode Operand) : AttributeCondition(Path)
{
    private readonly Value bound = Path.Last.Comparable(Operand);

    private TextFinder Finder => field ??= new TextFinder(bound.Text);

    /// <param name="path">The attribute.</param>
    /// <param name="comparison">The operator.</param>
    /// <param name="operand">The value, as text. Null stands for the word null.</param>
    /// <param name="refuse">Makes the error for a comparison that the attribute's type does not have.</param>
    public static Condition Of(AttributePath path, CompareOperator comparison, string? operand, Func<string, Exception> refuse)
    {
        if (operand is null)
        {
            return comparison switch
            {
                CompareOperator.Eq => new Inversion(new Presence(path)),
                CompareOperator.Ne => new Presence(path),
                _ => throw refuse("Only eq and ne can compare with null."),
            };
        }

        var simple = path.Simple ?? throw refuse($"{path.Text} has parts. Compare one, such as {path.Last.Parts[0].Name}.");
        var isEquality = comparison is CompareOperator.Eq or CompareOperator.Ne;
        var isTextual = comparison is CompareOperator.Co or CompareOperator.Sw or CompareOperator.Ew;
        var node = simple.Last.Kind switch
        {
            AttributeKind.Boolean => isEquality && bool.TryParse(operand, out var truth)
                ? JsonValue.Create(truth)
                : throw refuse($"{simple.Text} takes eq or ne, with true or false."),
            AttributeKind.DateTime when isTextual || !Instants.TryParse(operand, out _) =>
                throw refuse($"{simple.Text} takes eq, ne, gt, ge, lt or le, with a time such as \"2025-03-01T08:00:00Z\"."),
            AttributeKind.Binary when !isEquality && !isTextual => throw refuse($"{simple.Text} has no order."),
            _ => JsonValue.Create(operand),
        };
        return new ValueComparison(simple, comparison, node);
    }

    public override bool Matches(JsonNode holder) =>
        Path.ValuesIn(holder).Select(Path.Last.Comparable).DefaultIfEmpty().Any(Holds);

    public override IReadOnlyList<string>? Pins(string path) =>
        Operator != CompareOperator.Eq || path != Path.Text ? null
        : Path.Last.IsUnique ? UniqueNames.StoredKeysOf(Operand.GetValue<string>())
        : [bound.ToString()];

    public override void Seed(JsonObject value)
    {
        if (Operator == CompareOperator.Eq)
        {
            value[Path.Last.Name] = Operand.DeepClone();
        }
    }

    private bool Holds(Value value) => Operator switch
    {
        CompareOperator.Eq => value == bound,
        CompareOperator.Ne => value != bound,
        _ when value.IsMissing => false,
        CompareOperator.Co => Finder.IsIn(value.Text),
        CompareOperator.Sw => value.Text.StartsWith(bound.Text, StringComparison.Ordinal),
        CompareOperator.Ew => value.Text.EndsWith(bound.Text, StringComparison.Ordinal),
        CompareOperator.Gt => value.CompareTo(bound) > 0,
        CompareOperator.Ge => value.CompareTo(bound) >= 0,
        CompareOperator.Lt => value.CompareTo(bound) < 0,
        _ => value.CompareTo(bound) <= 0,
    };
}
