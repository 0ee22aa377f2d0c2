namespace Relate.Model;

/// <summary>
/// A word of the filter language, such as <c>gt</c> in <c>value[gt]=1</c>. To add one, derive a class from this and enter it
/// in the <see cref="Registry"/>. Query strings, <c>$where</c>, roles, error hints and OpenAPI all follow <see cref="All"/>.
/// </summary>
/// <param name="name">How a filter spells it.</param>
/// <param name="rank">Its place where operators are listed. Those without one come last, by name.</param>
internal abstract class FilterOperator(string name, int rank = int.MaxValue)
{
    public static IReadOnlyList<FilterOperator> All { get; } =
        [.. Registry.All<FilterOperator>().OrderBy(found => found.Rank).ThenBy(found => found.Name, StringComparer.Ordinal)];

    private static readonly Dictionary<string, FilterOperator> ByName = All.ToDictionary(found => found.Name);

    public string Name => name;

    /// <summary>What follows it in a query string, for OpenAPI. Null if that is a value of the field.</summary>
    public virtual OperandDescription? Takes => null;

    /// <summary>True if its operand has wildcards, so that a role may not put a value of the caller's there.</summary>
    public virtual bool TakesPattern => false;

    /// <summary>True if it reads <see cref="Operand.Items"/>, which a query string may give as <c>name[in][]</c>.</summary>
    public virtual bool TakesList => false;

    private int Rank => rank;

    public static FilterOperator? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>Whether OpenAPI offers it for fields of this type.</summary>
    public virtual bool AppliesTo(AttributeType type) => type.IsComparable;

    /// <summary>
    /// Parses the operand, and gives the filter that tests records: one made of those of <see cref="Filter"/>, or a
    /// <see cref="FieldFilter"/> of the operator's own, whose <see cref="FieldFilter.Range"/> lets an index serve it.
    /// </summary>
    /// <exception cref="RecordValidationException">The operand or the field does not suit the operator.</exception>
    public abstract Filter Read(Operand operand);
}

/// <param name="Kind">Text, a number or a boolean.</param>
/// <param name="Meaning">A sentence for the reader of the API's reference.</param>
/// <param name="Format">The JSON Schema format of text, such as <c>date</c>.</param>
internal sealed record OperandDescription(ValueKind Kind, string Meaning, string? Format = null);
